/* Evaluates conditions, and expressions of them. */
#pragma once

#include "judge/eval/evaluator.h"

Truth evaluate_condition(const Place *place, const Condition *condition);
Truth evaluate_clauses(const Place *place, const Expression *expression);
/* Why an expression does not hold, or is unknown. */
const char *explain_expression(const Place *place, const Expression *expression);

static inline __attribute__((always_inline)) Truth evaluate_term(const Place *place,
                                                                 const Term *term)
{
    Truth truth = place->memo[term->memo];
    if (!truth)
        truth = evaluate_condition(place, term->condition);
    if (truth == TRUTH_UNKNOWN && !term->assumed)
        return truth;
    return truth_of((truth == TRUTH_NO) == term->negated);
}

static inline __attribute__((always_inline)) Truth evaluate(const Place *place,
                                                            const Expression *expression)
{
    if (expression->count > 1)
        return evaluate_clauses(place, expression);
    return expression->count ? evaluate_term(place, expression->terms) : TRUTH_YES;
}
