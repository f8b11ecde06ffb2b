/* Indexes the lines of a message, and splits a header into its values on first use. */
#include "sip/message.h"

#include "sip/body.h"
#include "sip/limits.h"

enum { USUAL_HEADER_COUNT = 32 };

_Static_assert(HEADER_ENTRY_LIMIT / 2 <= PARAMETER_LIMIT, "a short line reaches no limit");

static void read_start_line(SipMessage *message, Slice line)
{
    message->start_line = line;
    Slice first = slice_next_word(&line);
    Slice second = slice_next_word(&line);
    uint64_t status = 0;
    if (slice_starts_nocase(first, SLICE("SIP/")) && slice_to_u64(second, &status) && status &&
        status < 1000) {
        message->version = first;
        message->status = (unsigned)status;
        message->phrase = slice_trim(line);
    } else {
        message->method_name = first;
        message->request_uri = second;
        message->version = slice_trim(line);
        if (sip_has_too_many_params(second, ';'))
            message->over_limit = "parameters of the Request-URI";
    }
}

static inline void add_header(SipMessage *message, uint16_t *last, SipHeader header)
{
    if (message->header_count == USUAL_HEADER_COUNT) {
        SipHeader *room = arena_alloc(message->parser->arena, HEADER_LINE_LIMIT * sizeof(*room));
        message->headers = memcpy(room, message->headers, USUAL_HEADER_COUNT * sizeof(*room));
    }
    message->headers[message->header_count++] = header;
    uint16_t number = (uint16_t)message->header_count;
    HeaderId id = header.id;
    *(last[id] ? &message->headers[last[id] - 1].next : &message->first[id]) = number;
    last[id] = number;
}

static void read_header(SipMessage *message, uint16_t *last, Slice text, SipHeader header)
{
    header.id = sip_usual_header(text);
    if (header.id != HEADER_OTHER) {
        header.name = slice_take(text, sip_header_info[header.id].name.length);
        header.value = slice_trim_value(slice_skip(text, header.name.length + 1));
    } else {
        header.name = sip_split_header(text, &header.value);
        header.id = sip_header_id(header.name);
    }
    if (header.name.data) {
        add_header(message, last, header);
    } else if (text.data && !message->stray_line) {
        message->stray_line = header.line;
        message->stray_text = slice_next_line(&text);
    }
}

/* Returns whether the empty line was reached. */
static __attribute__((noinline)) bool read_headers(SipMessage *message, Slice rest)
{
    uint16_t last[HEADER_OTHER + 1] = {0};
    message->headers = arena_alloc(message->parser->arena, USUAL_HEADER_COUNT * sizeof(SipHeader));
    for (uint32_t line = 1; rest.length;) {
        uint32_t first = line + 1;
        Slice text = sip_scan_header(&rest, &line);
        if (text.length == 0) {
            message->body = rest;
            message->body_line = line + 1;
            return true;
        }
        if (line > HEADER_LINE_LIMIT) {
            message->over_limit = "header lines";
            break;
        }
        read_header(message, last, text, (SipHeader){.line = first, .last_line = line});
    }
    return false;
}

static Slice whole_lines(Slice text)
{
    const char *end = text.length ? memrchr(text.data, '\n', text.length) : NULL;
    return end ? slice_take(text, (size_t)(end - text.data) + 1) : text;
}

static bool has_too_many_params(Slice value, HeaderGrammar grammar)
{
    return value.length > PARAMETER_LIMIT && grammar != GRAMMAR_TEXT &&
           sip_has_too_many_params(value, grammar == GRAMMAR_AUTH ? ',' : ';');
}

/* Whether no header can reach a limit when it is split into values, which happens on first use.
 * Half of the limit is set aside for a short last line, so that most lines need no counting. */
static bool is_within_limits(const SipMessage *message)
{
    size_t most_values = 0;
    for (size_t i = 0; i < message->header_count; i++) {
        const SipHeader *header = &message->headers[i];
        if (!header->next && header->value.length < HEADER_ENTRY_LIMIT / 2)
            continue;
        if (header->value.length > ENTRY_SIZE_LIMIT ||
            has_too_many_params(header->value, sip_header_info[header->id].grammar))
            return false;
        for (Slice rest = header->value; rest.data; most_values++)
            slice_cut(&rest, ',');
    }
    return most_values < HEADER_ENTRY_LIMIT / 2;
}

SipMessage *sip_message_parse(SipParser *parser, const WireMessage *wire)
{
    SipMessage *message = ARENA_NEW(parser->arena, SipMessage, 1);
    message->wire = wire;
    message->parser = parser;
    bool cut = wire->flags & WIRE_CUT;
    Slice rest = cut ? whole_lines(wire->text) : wire->text;
    read_start_line(message, slice_next_line(&rest));
    bool ended = read_headers(message, rest);
    bool lines_whole = !(wire->flags & WIRE_LINES_MISSING) && !message->over_limit;
    /* A log restores the empty line, even after headers that were cut short. */
    bool proven_end = ended && (message->body.length || !(wire->flags & WIRE_FROM_LOG));
    message->headers_whole = lines_whole && (proven_end || !cut);
    message->body_whole = lines_whole && !cut;

    Slice cseq = sip_header_text(message, HEADER_CSEQ);
    message->has_cseq = slice_to_u64(slice_next_word(&cseq), &message->cseq);
    if (message->status)
        message->method_name = slice_trim(cseq);
    message->method = sip_method_id(message->method_name);
    sip_read_body(message);
    message->pristine = message->headers_whole && message->body_whole && is_within_limits(message);
    for (uint32_t line = 1; line <= wire->log_line_count; line++)
        message->pristine &= !sip_line_damaged(message, line);
    return message;
}

static void add_values(SipMessage *message, const SipHeader *header, SipValues *values)
{
    const HeaderInfo *info = &sip_header_info[header->id];
    if (!values->line)
        values->line = header->line;
    for (uint32_t line = header->line; message->wire->log_lines && line <= header->last_line;
         line++) {
        values->damaged |= sip_line_damage(message, line) != 0;
        values->cut |= (sip_line_damage(message, line) & LOG_LINE_CUT) != 0;
    }
    for (Slice rest = header->value; rest.length;) {
        Slice text = rest;
        rest = NO_SLICE;
        if (info->occurs == OCCURS_AS_LIST) {
            rest = text;
            text = slice_trim(sip_cut_unquoted(&rest, ','));
        }
        bool too_large = values->count == HEADER_ENTRY_LIMIT || text.length > ENTRY_SIZE_LIMIT;
        if (too_large || has_too_many_params(text, info->grammar)) {
            message->over_limit =
                too_large ? "values of a header, or their size" : "parameters of a header";
            values->damaged = values->cut = true;
            return;
        }
        if (text.length)
            *ARENA_APPEND(message->parser->arena, values->items, values->count) =
                (SipValue){.text = text, .line = header->line, .grammar = info->grammar};
    }
}

static SipValues *collect(SipMessage *message, HeaderId id, Slice name)
{
    SipValues *values = ARENA_NEW(message->parser->arena, SipValues, 1);
    for (uint16_t at = message->first[id]; at; at = message->headers[at - 1].next)
        if (id != HEADER_OTHER || slice_equal_nocase(message->headers[at - 1].name, name))
            add_values(message, &message->headers[at - 1], values);
    return values;
}

static bool has_one_value(const SipMessage *message, const SipHeader *header)
{
    return message->pristine && !header->next && header->value.length &&
           (sip_header_info[header->id].occurs != OCCURS_AS_LIST ||
            !memchr(header->value.data, ',', header->value.length));
}

SipValues *sip_collect_values(SipMessage *message, HeaderId id)
{
    static SipValues none;
    if (!message->first[id])
        return &none;
    SipHeader *header = &message->headers[message->first[id] - 1];
    if (!has_one_value(message, header))
        return header->values = collect(message, id, NO_SLICE);
    SipValues *values = arena_alloc(message->parser->arena, sizeof(SipValues) + sizeof(SipValue));
    *values = (SipValues){.items = (SipValue *)(values + 1), .count = 1, .line = header->line};
    values->items[0] = (SipValue){
        .text = header->value, .line = header->line, .grammar = sip_header_info[id].grammar};
    return header->values = values;
}

SipValues *sip_values_named(SipMessage *message, Slice name)
{
    return collect(message, HEADER_OTHER, name);
}

const SipEntry *sip_request_uri(SipMessage *message)
{
    if (!message->parsed_uri)
        message->parsed_uri = sip_parse_uri(message->parser, message->request_uri);
    return message->parsed_uri;
}

Slice sip_header_param(SipMessage *message, HeaderId id, Slice name)
{
    return sip_param(sip_first(message, id)->params, name);
}

bool sip_has_token(SipMessage *message, HeaderId id, Slice token)
{
    if (!message->first[id])
        return false;
    const SipValues *values = sip_values(message, id);
    for (size_t i = 0; i < values->count; i++)
        if (slice_equal_nocase(values->items[i].text, token))
            return true;
    return false;
}

bool sip_number(const SipMessage *message, HeaderId id, uint64_t *number)
{
    Slice text = sip_header_text(message, id);
    if (slice_to_u64(text, number))
        return true;
    Slice head = slice_cut(&text, ';');
    return slice_to_u64(slice_next_word(&head), number);
}

bool sip_expiry(SipMessage *message, uint64_t *seconds)
{
    return slice_to_u64(sip_header_param(message, HEADER_CONTACT, SLICE("expires")), seconds) ||
           sip_number(message, HEADER_EXPIRES, seconds);
}
