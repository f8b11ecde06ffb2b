#include "judge/shortcut.h"
#include "judge/values.h"

Slice sole_header_value(SipMessage *sip, const Selector *selector)
{
    const SipHeader *header = sip_header(sip, selector->header);
    if (!header)
        return NO_SLICE;
    if (selector->header == HEADER_OTHER || selector->entry == ENTRY_REST)
        return NOT_SOLE;
    if (selector->part == PART_WHOLE && !header->next && header->value.length &&
        sip_header_info[selector->header].occurs != OCCURS_AS_LIST)
        return words_of(header->value, selector);
    SipValues *all = sip_values(sip, selector->header);
    if (!all->count || (all->count > 1 && selector->entry != ENTRY_FIRST))
        return NOT_SOLE;
    return words_of(selector->part == PART_WHOLE ? all->items->text
                                                 : part_of(sip_entry(sip, all->items), selector),
                    selector);
}

static Slice sole_line_value(const Spot *spot, const Selector *selector)
{
    const SdpSection *section = section_at(spot);
    Slice value = NO_SLICE;
    const SdpLine *line = NULL;
    while ((line = sdp_next_line(section, line, selector->line_type, selector->name))) {
        Slice text = line_value(line, selector);
        if (text.data && (value.data || !text.length))
            return NOT_SOLE;
        if (text.data)
            value = text;
    }
    return words_of(value, selector);
}

static __attribute__((noinline)) Slice sole_of_all(const Spot *spot, const Selector *selector)
{
    Values values;
    select_values(spot, selector, &values);
    if (values.unknown || values.count + values.lacking != 1)
        return NOT_SOLE;
    return values.count ? values.items[0].text : NO_SLICE;
}

Slice sole_value(const Spot *spot, const Selector *selector)
{
    SipMessage *sip = spot->sip;
    switch (selector->subject) {
    case SUBJECT_LINE:
        return sole_line_value(spot, selector);
    case SUBJECT_REQUEST_URI:
        if (sip->status)
            return NO_SLICE;
        return words_of(selector->part == PART_WHOLE ? sip->request_uri
                                                     : part_of(sip_request_uri(sip), selector),
                        selector);
    case SUBJECT_METHOD:
        return words_of(sip->method_name, selector);
    case SUBJECT_VERSION:
        return words_of(sip->version, selector);
    case SUBJECT_STATUS:
        return sip->status ? words_of(number_text(spot, sip->status), selector) : NO_SLICE;
    case SUBJECT_PHRASE:
        return words_of(sip->phrase, selector);
    case SUBJECT_BODY_LENGTH:
        return words_of(number_text(spot, sip->body_length), selector);
    case SUBJECT_ENCODING:
        return words_of(spot->payload->codec, selector);
    case SUBJECT_FORMAT_PARAM:
        return words_of(sdp_format_param(spot->payload, selector->name), selector);
    default:
        return sole_of_all(spot, selector);
    }
}
