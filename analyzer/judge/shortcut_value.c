/* The shortcuts for value rows; value_row.c says what they mean. */
#include "judge/shortcut.h"
#include "judge/values.h"

static bool is_text(const Selector *selector)
{
    return selector->kind < VALUE_SENT_BY;
}

static Sight without_referent(const Spot *spot, const Test *test)
{
    return is_first_of_its_kind(spot, test->reference->origin) ? SIGHT_FINE : SIGHT_UNKNOWN;
}

static Slice value_of_referent(const Spot *spot, const Test *test, const Referent *referent)
{
    if (!referent->sip->pristine)
        return NOT_SOLE;
    if (selects_from_header(referent->selector))
        return sole_header_value(referent->sip, referent->selector);
    Spot other;
    return enter_referent(spot, test->reference, referent, &other)
               ? sole_value(&other, referent->selector)
               : NO_SLICE;
}

static bool relates(const Row *row, const Test *test, Slice value, const Selector *theirs,
                    Slice other)
{
    if (test->kind == TEST_SAME_AS && slice_equal(value, other))
        return true;
    return is_text(&row->selector) && is_text(theirs) &&
           texts_relate(test->kind, row->selector.kind, value, other);
}

/* A difference from another message has to be weighed, so it is never plain. `value` may be
 * absent. Where there is nothing to compare, the tests after this one are not made. */
static Sight look_at_reference(const Spot *spot, const Row *row, const Test *test, Slice value)
{
    Referent referents[REFERENT_LIMIT];
    size_t count = find_referents(spot, test->reference, referents);
    size_t lacking = 0;
    for (const Referent *referent = referents; referent < referents + count; referent++) {
        Slice other = value_of_referent(spot, test, referent);
        if (!is_sole(other) || (other.data && !value.data))
            return SIGHT_UNSURE;
        if (other.data && relates(row, test, value, referent->selector, other))
            return SIGHT_FINE;
        lacking += !other.data;
    }
    if (lacking < count || test != &row->tests[row->test_count - 1])
        return SIGHT_UNSURE;
    return count ? SIGHT_FINE : without_referent(spot, test);
}

static Sight look_at_absence(const Spot *spot, const Row *row)
{
    if (row->absent || row->if_present)
        return SIGHT_FINE;
    if (row->test_count != 1)
        return row->test_count ? SIGHT_UNSURE : SIGHT_DIFFERENT;
    if (row->tests->reference)
        return look_at_reference(spot, row, row->tests, NO_SLICE);
    return fine_if(row->tests->kind == TEST_LACKS);
}

static bool selects_list(const Selector *selector)
{
    return selector->subject == SUBJECT_HEADER && selector->header != HEADER_OTHER &&
           selector->part == PART_WHOLE && selector->entry == ENTRY_ALL && !selector->first_word;
}

static bool lists_alike(const SipValues *own, const Referent *referent)
{
    if (!referent->sip->pristine || !selects_list(referent->selector))
        return false;
    const SipValues *others = sip_values(referent->sip, referent->selector->header);
    size_t same = 0;
    while (same < own->count && own->count == others->count &&
           slice_equal(own->items[same].text,
                       others->items[referent->reversed ? own->count - 1 - same : same].text))
        same++;
    return same == own->count;
}

/* A header with several values, such as a route. */
static Sight look_at_list(const Spot *spot, const Row *row)
{
    const Test *test = row->tests;
    if (row->test_count != 1 || test->kind != TEST_SAME_AS || !selects_list(&row->selector))
        return SIGHT_UNSURE;
    const SipValues *own = sip_values(spot->sip, row->selector.header);
    if (!own->count)
        return SIGHT_UNSURE;
    Referent referents[REFERENT_LIMIT];
    if (!find_referents(spot, test->reference, referents))
        return without_referent(spot, test);
    return lists_alike(own, &referents[0]) ? SIGHT_FINE : SIGHT_UNSURE;
}

static inline Sight look_at_test(const Spot *spot, const Row *row, const Test *test, Slice value)
{
    if (test->reference)
        return look_at_reference(spot, row, test, value);
    if (is_text(&row->selector))
        return fine_if(text_passes(value, test));
    if (selects_tokens(&row->selector) && test->kind != TEST_CONTAINS && test->kind != TEST_LACKS)
        return fine_if(text_passes(token_of(value), test));
    return SIGHT_UNSURE;
}

Sight look_at_value(const Spot *spot, const Sketch *sketch)
{
    const Row *row = sketch->like;
    const Selector *selector = &row->selector;
    Slice value = selects_from_header(selector) ? sole_header_value(spot->sip, selector)
                                                : sole_value(spot, selector);
    if (!value.data)
        return is_sole(value) ? look_at_absence(spot, row) : look_at_list(spot, row);
    Sight sight = fine_if(!row->absent);
    for (size_t i = 0; i < row->test_count && sight == SIGHT_FINE; i++)
        sight = look_at_test(spot, row, &row->tests[i], value);
    return sight;
}

Sight look_at_presence(const Spot *spot, const Sketch *sketch)
{
    const SipHeader *header = sip_header(spot->sip, sketch->header);
    if (header && !sip_header_has_value(header))
        return SIGHT_UNSURE;
    return fine_if((header == NULL) == sketch->absent);
}

static bool repeats_header(const SipMessage *sip, const SipMessage *other, HeaderId id)
{
    size_t own = sip->first[id];
    size_t theirs = other->first[id];
    while (own && theirs &&
           slice_equal(sip->headers[own - 1].value, other->headers[theirs - 1].value)) {
        own = sip->headers[own - 1].next;
        theirs = other->headers[theirs - 1].next;
    }
    return !own && !theirs;
}

/* The same lines have the same parts, so none needs parsing. */
Sight look_at_echo(const Spot *spot, const Sketch *sketch)
{
    const Reference *reference = sketch->like->tests->reference;
    Referent other;
    if (find_origin(spot, reference->origin, reference->step, &other) && other.sip->pristine &&
        repeats_header(spot->sip, other.sip, sketch->header))
        return SIGHT_FINE;
    return look_at_value(spot, sketch);
}

/* With entry="any" the first line that passes decides, else the first that does not. */
Sight look_at_lines(const Spot *spot, const Sketch *sketch)
{
    const Row *row = sketch->like;
    const Selector *selector = &row->selector;
    const SdpSection *section = section_at(spot);
    Sight sight = SIGHT_UNSURE;
    const SdpLine *line = NULL;
    while ((line = sdp_next_line(section, line, selector->line_type, selector->name))) {
        Slice value = line_value(line, selector);
        if (!value.data)
            continue;
        value = words_of(value, selector);
        if (!value.data || (!value.length && selector->line_type != 'a'))
            return SIGHT_UNSURE;
        bool passes = !row->absent;
        for (size_t i = 0; i < row->test_count && passes; i++)
            passes = text_passes(value, &row->tests[i]);
        sight = fine_if(passes);
        if (passes == (selector->entry == ENTRY_ANY))
            break;
    }
    return sight ? sight : look_at_absence(spot, row);
}
