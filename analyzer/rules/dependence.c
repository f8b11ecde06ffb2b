/* Whether a condition is steady, so that the judge may keep its value with the message. */
#include "rules/dependence.h"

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
        if (row->reference || row->delay || row->needs_no_loss || !terms_are_steady(&row->when) ||
            !terms_are_steady(&row->cause) || !terms_are_steady(&row->holds) ||
            !rows_are_steady(&row->children))
            return false;
    }
    return true;
}

void find_dependence(Condition *condition)
{
    Origin origin = condition->origin;
    condition->steady = origin != OF_STEP && origin != OF_FIRST && origin != OF_INVITE &&
                        terms_are_steady(&condition->when) && rows_are_steady(&condition->rows);
}
