#include "judge/shortcut.h"
#include "judge/values.h"

static inline bool sole_of_header(SipMessage *sip, const Selector *selector, Slice *value)
{
    const SipHeader *header = sip_header(sip, selector->header);
    if (!header)
        return true;
    if (selector->part == PART_WHOLE && !header->next && header->value.length &&
        sip_header_info[selector->header].occurs != OCCURS_AS_LIST) {
        *value = header->value;
        return true;
    }
    SipValues *all = sip_values(sip, selector->header);
    if (!all->count || (all->count > 1 && selector->entry != ENTRY_FIRST))
        return false;
    *value = selector->part == PART_WHOLE ? all->items->text
                                          : part_of(sip_entry(sip, all->items), selector);
    return true;
}

static inline bool sole_of_lines(const Spot *spot, const Selector *selector, Slice *value)
{
    const SdpSection *section = section_at(spot);
    const SdpLine *line = NULL;
    while ((line = sdp_next_line(section, line, selector->line_type, selector->name))) {
        Slice text = line_value(line, selector);
        if (text.data && (value->data || !text.length))
            return false;
        if (text.data)
            *value = text;
    }
    return true;
}

static __attribute__((noinline)) bool sole_of_any(const Spot *spot, const Selector *selector,
                                                  Slice *value)
{
    Values values;
    select_values(spot, selector, &values);
    if (values.count)
        *value = values.items[0].text;
    return !values.unknown && values.count + values.lacking == 1;
}

bool sole_value(const Spot *spot, const Selector *selector, Slice *value)
{
    SipMessage *sip = spot->sip;
    *value = NO_SLICE;
    switch (selector->subject) {
    case SUBJECT_HEADER:
        if (selector->header == HEADER_OTHER || selector->part == PART_COUNT ||
            selector->entry == ENTRY_REST)
            return sole_of_any(spot, selector, value);
        if (!sole_of_header(sip, selector, value))
            return false;
        break;
    case SUBJECT_LINE:
        if (!sole_of_lines(spot, selector, value))
            return false;
        break;
    case SUBJECT_REQUEST_URI:
        if (!sip->status)
            *value = selector->part == PART_WHOLE ? sip->request_uri
                                                  : part_of(sip_request_uri(sip), selector);
        break;
    case SUBJECT_METHOD:
        *value = sip->method_name;
        break;
    case SUBJECT_VERSION:
        *value = sip->version;
        break;
    case SUBJECT_PHRASE:
        *value = sip->phrase;
        break;
    case SUBJECT_ENCODING:
        *value = spot->payload->codec;
        break;
    case SUBJECT_FORMAT_PARAM:
        *value = sip_param(spot->payload->params, selector->name);
        break;
    default:
        return sole_of_any(spot, selector, value);
    }
    if (selector->first_word)
        *value = pick_words(*value, selector);
    return true;
}
