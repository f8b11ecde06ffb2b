/* How the values of a selector compare. */
#include "rules/value_kind.h"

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

ValueKind value_kind_of(const Selector *selector)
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
