/* What the value of a row or a condition depends on, which decides how long the judge may keep it.
 * In doubt it depends on everything. */
#include "rules/compiler.h"
#include "sip/pattern.h"

static bool is_in_pattern(Origin origin)
{
    return origin == OF_THIS || origin == OF_OFFER;
}

static bool terms_are_steady(const Expression *expression)
{
    for (size_t i = 0; i < expression->count; i++)
        if (!expression->terms[i].condition->steady)
            return false;
    return true;
}

/* A comparison with another message rests on whether that one has failed its own step. */
static bool rows_are_steady(const Rows *rows)
{
    for (size_t at = 0; at < rows->count; at++) {
        const Row *row = &rows->items[at];
        for (size_t i = 0; i < row->test_count; i++)
            if (row->tests[i].reference)
                return false;
        if (row->reference || row->needs_no_loss || !terms_are_steady(&row->when) ||
            !terms_are_steady(&row->cause) || !terms_are_steady(&row->holds) ||
            !rows_are_steady(&row->children))
            return false;
    }
    return true;
}

bool terms_are_generic(const Expression *expression)
{
    for (size_t i = 0; i < expression->count; i++)
        if (!expression->terms[i].condition->generic)
            return false;
    return true;
}

static bool rows_are_generic(const Rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        if (!rows->sketches[i].generic || !terms_are_generic(&rows->items[i].when) ||
            !terms_are_generic(&rows->items[i].cause))
            return false;
    return true;
}

void find_dependence(Condition *condition)
{
    Origin origin = condition->origin;
    condition->steady = origin != OF_STEP && origin != OF_FIRST && origin != OF_INVITE &&
                        terms_are_steady(&condition->when) && rows_are_steady(&condition->rows);
    condition->generic = is_in_pattern(origin) && condition->steady &&
                         terms_are_generic(&condition->when) && rows_are_generic(&condition->rows);
}

static bool selector_is_generic(const Selector *selector)
{
    switch (selector->subject) {
    case SUBJECT_HEADER:
        return header_is_generic(selector->header);
    case SUBJECT_LINE:
        return selector->line_type == 'm'
                   ? selector->first_word > 2
                   : sdp_line_is_generic(selector->line_type, selector->name);
    case SUBJECT_METHOD:
    case SUBJECT_VERSION:
    case SUBJECT_STATUS:
    case SUBJECT_PHRASE:
        return true;
    default:
        return selector->subject >= SUBJECT_STREAMS;
    }
}

static bool value_row_is_generic(const Row *row)
{
    for (size_t i = 0; i < row->test_count; i++) {
        const Reference *reference = row->tests[i].reference;
        if (reference &&
            (!is_in_pattern(reference->origin) || !selector_is_generic(&reference->selector)))
            return false;
    }
    return selector_is_generic(&row->selector);
}

bool row_is_generic(const Row *row)
{
    if (row->needs_no_loss)
        return false;
    switch (row->kind) {
    case ROW_VALUE:
        return value_row_is_generic(row);
    case ROW_GROUP:
    case ROW_ANY:
    case ROW_SDP:
    case ROW_MEDIA:
    case ROW_CODEC:
        return rows_are_generic(&row->children);
    case ROW_ELSEWHERE:
        return is_in_pattern(row->reference->origin) && rows_are_generic(&row->children);
    case ROW_WELL_FORMED:
        return row->in_sdp;
    case ROW_HOLDS:
        return terms_are_generic(&row->holds);
    case ROW_CODEC_ORDER:
    case ROW_UNCHECKED:
        return true;
    default:
        return false;
    }
}
