/* What follows from a compiled row, worked out once so that no call has to. */
#include "rules/compiler.h"

static ValueKind kind_of_header(const Selector *selector, HeaderGrammar grammar)
{
    switch (selector->part) {
    case PART_WHOLE:
        break;
    case PART_URI:
        return VALUE_URI;
    case PART_IDENTITY:
        return VALUE_IDENTITY;
    case PART_HOST:
        return VALUE_HOST;
    case PART_SENT_BY:
        return VALUE_SENT_BY;
    case PART_PARAM:
        return slice_equal_nocase(selector->param, SLICE("tag")) ? VALUE_TOKEN : VALUE_WORDS;
    default:
        return VALUE_WORDS;
    }
    if (selector->header == HEADER_CALL_ID)
        return VALUE_EXACT;
    if (selector->header == HEADER_ROUTE || selector->header == HEADER_RECORD_ROUTE)
        return VALUE_ROUTE;
    if (selector->first_word || grammar == GRAMMAR_TEXT)
        return VALUE_WORDS;
    if (grammar == GRAMMAR_ADDRESS)
        return VALUE_URI;
    return grammar == GRAMMAR_VIA ? VALUE_VIA : VALUE_WITH_PARAMS;
}

ValueKind classify_selector(const Selector *selector)
{
    switch (selector->subject) {
    case SUBJECT_HEADER:
        return kind_of_header(selector, sip_header_info[selector->header].grammar);
    case SUBJECT_REQUEST_URI:
        return kind_of_header(selector, GRAMMAR_ADDRESS);
    case SUBJECT_SOURCE:
    case SUBJECT_DESTINATION:
        return VALUE_HOST;
    case SUBJECT_LINE:
        if (selector->line_type == 'o' && !selector->first_word)
            return VALUE_ORIGIN;
        return selector->line_type == 'o' && selector->first_word == 6 ? VALUE_HOST : VALUE_WORDS;
    case SUBJECT_CONNECTION:
        return selector->first_word == 3 ? VALUE_HOST : VALUE_WORDS;
    default:
        return VALUE_WORDS;
    }
}

static bool is_echo(const Test *test)
{
    const Reference *reference = test->reference;
    return test->kind == TEST_SAME_AS && reference->same_field && reference->origin != OF_DIALOG &&
           reference->origin != OF_PREVIOUS_SDP;
}

static bool asks_for_tokens(const Test *test)
{
    for (size_t i = 0; i < test->value_count; i++)
        if (memchr(test->values[i].data, ',', test->values[i].length) ||
            memchr(test->values[i].data, ';', test->values[i].length))
            return false;
    return test->kind == TEST_CONTAINS;
}

static RowShape shape_of_header(const Row *row)
{
    const Selector *selector = &row->selector;
    bool whole = selector->part == PART_WHOLE && !selector->first_word;
    if (selector->header == HEADER_OTHER || selector->entry == ENTRY_REST || row->test_count > 1)
        return SHAPE_SOLE;
    if (!row->test_count)
        return whole ? SHAPE_PRESENCE : SHAPE_SOLE;
    if (is_echo(row->tests) && (whole || selector->entry == ENTRY_FIRST))
        return SHAPE_ECHO;
    if (selector->kind == VALUE_WITH_PARAMS && selector->entry == ENTRY_ALL &&
        sip_header_info[selector->header].grammar == GRAMMAR_TOKEN && asks_for_tokens(row->tests))
        return SHAPE_TOKENS;
    return SHAPE_SOLE;
}

/* Whether the row can be decided line by line. */
static RowShape shape_of_lines(const Row *row)
{
    for (size_t i = 0; i < row->test_count; i++)
        if (row->tests[i].reference || row->tests[i].kind == TEST_CONTAINS)
            return SHAPE_SOLE;
    return row->selector.entry == ENTRY_ANY && row->test_count > 1 ? SHAPE_SOLE : SHAPE_LINES;
}

RowShape classify_value_row(const Row *row)
{
    if (row->needs_no_loss)
        return SHAPE_OTHER;
    if (row->selector.subject == SUBJECT_HEADER)
        return shape_of_header(row);
    return row->selector.subject == SUBJECT_LINE ? shape_of_lines(row) : SHAPE_SOLE;
}
