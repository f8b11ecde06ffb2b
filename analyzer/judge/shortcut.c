#include "judge/shortcut.h"

#include "judge/values.h"

static Sight fine_if(bool holds)
{
    return holds ? SIGHT_FINE : SIGHT_DIFFERENT;
}

static bool is_text(const Selector *selector)
{
    return selector->kind < VALUE_SENT_BY;
}

static Sight without_referent(const Spot *spot, const Test *test)
{
    return is_first_of_its_kind(spot, test->reference->origin) ? SIGHT_FINE : SIGHT_UNKNOWN;
}

/* A difference from another message has to be weighed, so it is never plain. `value` may be
 * absent. Where there is nothing to compare, the tests after this one are not made. */
static Sight look_at_reference(const Spot *spot, const Row *row, const Test *test, Slice value)
{
    bool is_last = test == &row->tests[row->test_count - 1];
    Referent referents[REFERENT_LIMIT];
    size_t count = find_referents(spot, test->reference, referents);
    if (!count)
        return is_last ? without_referent(spot, test) : SIGHT_UNSURE;
    size_t lacking = 0;
    for (Referent *referent = referents; referent < referents + count; referent++) {
        const Selector *theirs = referent->selector;
        Slice other = NO_SLICE;
        if (!referent->spot.sip->pristine ||
            (enter_referent(spot, referent) && !sole_value(&referent->spot, theirs, &other)))
            return SIGHT_UNSURE;
        if (!other.data)
            lacking++;
        else if (!value.data)
            return SIGHT_UNSURE;
        else if (is_text(&row->selector) && is_text(theirs)
                     ? texts_relate(test->kind, row->selector.kind, value, other)
                     : test->kind == TEST_SAME_AS && slice_equal(value, other))
            return SIGHT_FINE;
    }
    return lacking == count && is_last ? SIGHT_FINE : SIGHT_UNSURE;
}

static inline Sight look_at_absence(const Spot *spot, const Row *row)
{
    if (row->absent || row->if_present)
        return SIGHT_FINE;
    if (row->test_count != 1)
        return row->test_count ? SIGHT_UNSURE : SIGHT_DIFFERENT;
    if (row->tests->reference)
        return look_at_reference(spot, row, row->tests, NO_SLICE);
    return fine_if(row->tests->kind == TEST_LACKS);
}

/* A literal is held against a token without its parameters. */
static bool is_bare_token(const Selector *selector, Slice value)
{
    return selector->kind == VALUE_WITH_PARAMS &&
           sip_header_info[selector->header].grammar == GRAMMAR_TOKEN && value.length;
}

static inline Sight look_at_value(const Spot *spot, const Row *row, Slice value)
{
    for (size_t i = 0; i < row->test_count; i++) {
        const Test *test = &row->tests[i];
        Sight sight = SIGHT_UNSURE;
        if (test->reference)
            sight = look_at_reference(spot, row, test, value);
        else if (is_text(&row->selector))
            sight = fine_if(text_passes(value, test));
        else if (is_bare_token(&row->selector, value) && test->kind != TEST_CONTAINS &&
                 test->kind != TEST_LACKS)
            sight = fine_if(text_passes(token_of(value), test));
        if (sight != SIGHT_FINE)
            return sight;
    }
    return fine_if(!row->absent);
}

static Sight look_at_sole(const Spot *spot, const Row *row)
{
    Slice value;
    if (!sole_value(spot, &row->selector, &value))
        return SIGHT_UNSURE;
    return value.data ? look_at_value(spot, row, value) : look_at_absence(spot, row);
}

static Sight look_at_presence(const Spot *spot, const Row *row)
{
    const SipHeader *header = sip_header(spot->sip, row->selector.header);
    if (header && (!header->value.length || header->value.data[0] == ','))
        return SIGHT_UNSURE;
    return fine_if(!header == row->absent);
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
static Sight look_at_echo(const Spot *spot, const Row *row)
{
    const Reference *reference = row->tests->reference;
    Spot other;
    if (spot_of(spot, reference->origin, reference->step, &other) && other.sip->pristine &&
        repeats_header(spot->sip, other.sip, row->selector.header))
        return SIGHT_FINE;
    return look_at_sole(spot, row);
}

static Sight look_at_tokens(const Spot *spot, const Row *row)
{
    if (!spot->sip->first[row->selector.header])
        return look_at_absence(spot, row);
    for (size_t i = 0; i < row->tests->value_count; i++)
        if (!sip_has_token(spot->sip, row->selector.header, row->tests->values[i]))
            return SIGHT_UNSURE;
    return SIGHT_FINE;
}

/* With entry="any" the first line that passes decides, else the first that does not. */
static Sight look_at_lines(const Spot *spot, const Row *row)
{
    const Selector *selector = &row->selector;
    const SdpSection *section = section_at(spot);
    if (section->count > HEADER_ENTRY_LIMIT)
        return SIGHT_UNSURE;
    Sight sight = SIGHT_UNSURE;
    const SdpLine *line = NULL;
    while ((line = sdp_next_line(section, line, selector->line_type, selector->name))) {
        Slice value = line_value(line, selector);
        if (!value.data)
            continue;
        if (selector->first_word)
            value = pick_words(value, selector);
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

Sight look_at_row(const Spot *spot, const Row *row)
{
    switch (row->shape) {
    case SHAPE_PRESENCE:
        return look_at_presence(spot, row);
    case SHAPE_ECHO:
        return look_at_echo(spot, row);
    case SHAPE_TOKENS:
        return look_at_tokens(spot, row);
    case SHAPE_LINES:
        return look_at_lines(spot, row);
    default:
        return look_at_sole(spot, row);
    }
}
