/* Nearly every row of a day's traffic holds, in a whole message, by the very bytes that it names.
 * This finds those at a fraction of the cost. It never decides that a row differs: whatever is not
 * plain goes to check_value(), and a test holds both to the same results. */
#include "judge/values.h"

/* Too short to reach the limits on values. */
enum { PLAIN_HEADER_SIZE = 2 * HEADER_ENTRY_LIMIT };

static bool holds_by_absence(const Spot *spot, const Row *row)
{
    if (row->absent)
        tally_pass(spot, row, NO_SLICE, 0);
    else if (row->if_present)
        tally_not_applicable(spot, row, "it is absent");
    return row->absent || row->if_present;
}

static bool meets(Slice text, const Test *test)
{
    uint64_t number = 0;
    switch (test->kind) {
    case TEST_ONE_OF:
        for (size_t i = 0; i < test->value_count; i++)
            if (slice_equal(text, test->values[i]))
                return true;
        return false;
    case TEST_CONTAINS:
        return test->value_count == 1 && slice_equal(text, test->values[0]) &&
               !memchr(text.data, ',', text.length);
    case TEST_LIKE:
        return is_like(text, test->values[0]);
    case TEST_FORM:
        return has_form(text, test->form);
    case TEST_MIN:
        return slice_to_u64(text, &number) && number >= test->number;
    case TEST_MAX:
        return slice_to_u64(text, &number) && number <= test->number;
    default:
        return false;
    }
}

static inline bool passes(const Spot *spot, const Row *row, Slice text, uint32_t line)
{
    if (row->selector.first_word)
        text = pick_words(text, &row->selector);
    if (!text.length || row->absent)
        return false;
    for (size_t i = 0; i < row->test_count; i++)
        if (!meets(text, &row->tests[i]))
            return false;
    tally_pass(spot, row, text, line);
    return true;
}

static bool repeats_its_header(const Spot *spot, const Reference *reference, const SipHeader *own)
{
    Spot other;
    if (!spot_of(spot, reference->origin, reference->step, &other) || !other.sip->pristine)
        return false;
    const SipHeader *theirs = sip_header(other.sip, own->id);
    while (theirs && slice_equal(own->value, theirs->value)) {
        if (!own->next || !theirs->next)
            return !own->next && !theirs->next;
        own = &spot->sip->headers[own->next - 1];
        theirs = &other.sip->headers[theirs->next - 1];
    }
    return false;
}

/* A list of tokens, of which one is the wanted one. */
static bool lists_token(const Spot *spot, const Row *row, const SipHeader *header)
{
    const Test *test = row->tests;
    if (row->test_count != 1 || test->kind != TEST_CONTAINS || test->value_count != 1 ||
        header->next || row->selector.entry != ENTRY_ALL ||
        header->value.data[header->value.length - 1] == ',' || header->value.data[0] == ',' ||
        !sip_has_token(spot->sip, header->id, test->values[0]) || spot->sip->over_limit)
        return false;
    tally_pass(spot, row, header->value, header->line);
    return true;
}

static bool header_holds(const Spot *spot, const Row *row)
{
    const Selector *selector = &row->selector;
    if (selector->header == HEADER_OTHER || selector->part == PART_COUNT)
        return false;
    const SipHeader *header = sip_header(spot->sip, selector->header);
    if (!header)
        return holds_by_absence(spot, row);
    bool whole = selector->part == PART_WHOLE;
    if (!header->value.length || header->value.length > PLAIN_HEADER_SIZE ||
        selector->entry != (whole ? ENTRY_ALL : ENTRY_FIRST))
        return false;
    const Test *test = row->tests;
    bool echo = row->test_count == 1 && test->kind == TEST_SAME_AS && test->reference->same_field;
    if (echo && !repeats_its_header(spot, test->reference, header))
        return false;
    const HeaderInfo *info = &sip_header_info[selector->header];
    if (whole && info->grammar == GRAMMAR_TOKEN && !selector->first_word &&
        lists_token(spot, row, header))
        return true;
    bool needs_splitting = header->next || (info->occurs == OCCURS_AS_LIST &&
                                            memchr(header->value.data, ',', header->value.length));
    if (whole && (needs_splitting ? !echo || spot->tally->recording || header->value.data[0] == ','
                                  : row->test_count && !echo && info->grammar != GRAMMAR_TEXT))
        return false;
    Slice text = whole ? header->value : part_of(sip_first(spot->sip, selector->header), selector);
    if (!echo)
        return passes(spot, row, text, header->line);
    if (selector->first_word)
        text = pick_words(text, selector);
    if (text.length)
        tally_pass(spot, row, text, header->line);
    return text.length > 0;
}

static bool line_holds(const Spot *spot, const Row *row)
{
    const Selector *selector = &row->selector;
    const SdpSection *section = spot->media ? &spot->media->section : &spot->sip->sdp->session;
    if (selector->key.data || (selector->entry != ENTRY_ANY && selector->entry != ENTRY_ALL))
        return false;
    const SdpLine *only = NULL;
    Slice text = NO_SLICE;
    for (const SdpLine *line = section->lines; line < section->lines + section->count; line++) {
        if (line->type != selector->line_type || line->name.length != selector->name.length ||
            !slice_equal_nocase(line->name, selector->name))
            continue;
        Slice value = selector->lead.length ? after_lead(line->value, selector->lead) : line->value;
        if (value.data && only)
            return false;
        if (value.data) {
            only = line;
            text = value;
        }
        if (only && selector->entry == ENTRY_ANY)
            break;
    }
    return only ? passes(spot, row, text, only->line) : holds_by_absence(spot, row);
}

static bool parameter_holds(const Spot *spot, const Row *row)
{
    const SdpPayload *payload = spot->payload;
    Slice text = sip_param(payload->params, row->selector.name);
    return text.data ? passes(spot, row, text, payload->fmtp->line) : holds_by_absence(spot, row);
}

bool take_shortcut(const Spot *spot, const Row *row)
{
    const SipMessage *sip = spot->sip;
    if (!sip->pristine || spot->judging->judge->no_shortcuts)
        return false;
    switch (row->selector.subject) {
    case SUBJECT_HEADER:
        return header_holds(spot, row);
    case SUBJECT_LINE:
        return line_holds(spot, row);
    case SUBJECT_FORMAT_PARAM:
        return parameter_holds(spot, row);
    case SUBJECT_VERSION:
        return passes(spot, row, sip->version, 1);
    case SUBJECT_PHRASE:
        return passes(spot, row, sip->phrase, 1);
    case SUBJECT_METHOD:
        return passes(spot, row, sip->method_name, 1);
    case SUBJECT_ENCODING:
        return spot->payload->rtpmap &&
               passes(spot, row, spot->payload->codec, spot->payload->rtpmap->line);
    default:
        return false;
    }
}
