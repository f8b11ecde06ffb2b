/* Finds the faults of form in a message. */
#include "sip/syntax.h"

/* The headers that routing and dialogs depend on. */
static bool must_parse(HeaderId id)
{
    return id == HEADER_VIA || id == HEADER_FROM || id == HEADER_TO || id == HEADER_CONTACT ||
           id == HEADER_ROUTE || id == HEADER_RECORD_ROUTE;
}

static bool is_numeric(HeaderId id)
{
    return id == HEADER_CSEQ || id == HEADER_CONTENT_LENGTH || id == HEADER_MAX_FORWARDS ||
           id == HEADER_RSEQ;
}

static bool value_fault(SipMessage *message, HeaderId id, SyntaxFault *fault)
{
    SipValues *values = sip_values(message, id);
    for (size_t i = 0; i < values->count && !values->damaged; i++) {
        SipValue *value = &values->items[i];
        if (!sip_entry(message, value)->valid) {
            *fault = (SyntaxFault){sip_header_info[id].name.data, "a well-formed value",
                                   value->text, value->line};
            return true;
        }
    }
    return false;
}

static bool header_fault(SipMessage *message, size_t index, SyntaxFault *fault)
{
    const SipHeader *header = &message->headers[index];
    const HeaderInfo *info = &sip_header_info[header->id];
    bool repeated = message->first[header->id] != index + 1;
    uint64_t number = 0;
    if (!repeated && must_parse(header->id))
        return value_fault(message, header->id, fault);
    if (repeated ? info->occurs != OCCURS_ONCE
                 : !is_numeric(header->id) || sip_number(message, header->id, &number))
        return false;
    *fault = (SyntaxFault){info->name.data, repeated ? "only one such header" : "a number",
                           header->value, header->line};
    return true;
}

size_t sip_syntax_faults(SipMessage *message, SyntaxFault *faults, size_t room)
{
    size_t count = 0;
    if (message->known_well_formed)
        return 0;
    if (room && !message->status && !sip_request_uri(message)->valid)
        faults[count++] =
            (SyntaxFault){"Request-URI", "a well-formed URI", message->request_uri, 1};
    for (size_t i = 0; i < message->header_count && count < room; i++)
        count += header_fault(message, i, &faults[count]);
    if (message->stray_line && count < room)
        faults[count++] = (SyntaxFault){"header line", "a name, a colon and a value",
                                        message->stray_text, message->stray_line};
    message->known_well_formed = room && !count;
    return count;
}
