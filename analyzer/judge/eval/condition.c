/* Conditions have three values: where the trace cannot tell, no verdict rests on them. */
#include "judge/eval/condition.h"

#include "judge/eval/facts.h"
#include "judge/eval/reference.h"
#include "judge/eval/rows.h"

enum { UE_MESSAGES_CONSULTED = 64 };

/* The conditions that are not steady, by Condition.index. */
typedef struct EpisodeMemo {
    const LegMessage *anchor; /* the values hold as long as it is the episode's */
    uint8_t truths[];
} EpisodeMemo;

static inline Truth truth_of_rows(Place *place, const Rows *rows)
{
    RowVerdicts verdicts = {0};
    place->verdicts = &verdicts;
    check_rows(place, rows);
    place->verdicts = NULL;
    return verdicts_truth(&verdicts);
}

static inline __attribute__((always_inline)) Truth holds_at(const Place *place,
                                                            const Condition *condition)
{
    Truth when = evaluate(place, &condition->when);
    if (when == TRUTH_NO || !condition->rows.count)
        return when;
    Place top = *place;
    top.media = NULL;
    top.payload = NULL;
    Truth truth = truth_of_rows(&top, &condition->rows);
    return truth == TRUTH_YES ? when : truth;
}

static __attribute__((noinline)) Truth holds_for_any_ue_message(Evaluator *eval,
                                                                const Condition *condition)
{
    size_t consulted = 0;
    bool unknown = false;
    for (size_t i = 0; i < eval->leg->count && consulted < UE_MESSAGES_CONSULTED; i++) {
        LegMessage *message = &eval->leg->messages[i];
        if (!message->from_ue)
            continue;
        Place place = place_at(eval, message, NULL);
        Truth truth = holds_at(&place, condition);
        if (truth == TRUTH_YES)
            return truth;
        unknown |= truth == TRUTH_UNKNOWN;
        consulted++;
    }
    return (unknown || !consulted) && !condition->false_if_missing ? TRUTH_UNKNOWN : TRUTH_NO;
}

static Truth work_out(const Place *place, const Condition *condition)
{
    const uint8_t *declared = place->eval->settings->declared;
    if (condition->kind == CONDITION_CAPABILITY && declared[condition->memo])
        return declared[condition->memo];
    if (condition->origin == OF_THIS)
        return holds_at(place, condition);
    if (condition->origin == OF_ANY_UE)
        return holds_for_any_ue_message(place->eval, condition);
    Place other;
    if (!find_place(place, condition->origin, condition->index, &other))
        return condition->false_if_missing ? TRUTH_NO : TRUTH_UNKNOWN;
    return loss_between(&other, place, condition->origin) ? TRUTH_UNKNOWN
                                                          : holds_at(&other, condition);
}

static uint8_t *cache_for(const Place *place, const Condition *condition)
{
    Evaluator *eval = place->eval;
    size_t index = condition->whole_call ? eval->leg->count : place->message->index;
    if (condition->steady)
        return &memo_of(eval, index)[condition->memo];
    size_t size = eval->settings->model->condition_count;
    EpisodeMemo **cache = &eval->episode_memos[index];
    bool fresh = !*cache;
    if (fresh)
        *cache = arena_alloc(eval->arena, sizeof(EpisodeMemo) + size);
    if (fresh || (*cache)->anchor != eval->episode.anchor) {
        (*cache)->anchor = eval->episode.anchor;
        memset((*cache)->truths, 0, size);
    }
    return &(*cache)->truths[condition->index];
}

static Truth keep(const Place *place, const Condition *condition, Truth truth)
{
    if (condition->steady && condition->memo && place->message)
        place->memo[condition->memo] = (uint8_t)truth;
    return truth;
}

__attribute__((noinline)) Truth evaluate_condition(const Place *place, const Condition *condition)
{
    switch (condition->kind) {
    case CONDITION_TRUE:
    case CONDITION_FALSE:
        return truth_of(condition->kind == CONDITION_TRUE);
    case CONDITION_FACT:
        return evaluate_fact(place, (Fact)condition->index);
    case CONDITION_STEP:
        return truth_of(place->eval->matched[condition->index]);
    case CONDITION_ALIAS:
        return evaluate(place, &condition->when);
    case CONDITION_AT:
        return keep(place, condition, work_out(place, condition));
    default:
        break;
    }
    if (!place->message)
        return work_out(place, condition);
    uint8_t *cached = cache_for(place, condition);
    if (!*cached)
        *cached = (uint8_t)work_out(place, condition);
    return keep(place, condition, *cached);
}

/* Also gives the term that decides it, unless it holds. */
static inline Truth weigh_clauses(const Place *place, const Expression *expression,
                                  const Term **decisive)
{
    Truth result = TRUTH_YES;
    const Term *unknown = NULL;
    const Term *end = expression->terms + expression->count;
    for (const Term *term = expression->terms; term < end; term++) {
        Truth truth = evaluate_term(place, term);
        if (truth == TRUTH_YES) {
            while (!term->ends_clause)
                term++;
            unknown = NULL;
            continue;
        }
        if (truth == TRUTH_UNKNOWN && !unknown)
            unknown = term;
        if (!term->ends_clause)
            continue;
        if (!unknown) {
            *decisive = term;
            return TRUTH_NO;
        }
        if (result == TRUTH_YES)
            *decisive = unknown;
        result = TRUTH_UNKNOWN;
        unknown = NULL;
    }
    return result;
}

__attribute__((noinline)) Truth evaluate_clauses(const Place *place, const Expression *expression)
{
    const Term *decisive = NULL;
    return weigh_clauses(place, expression, &decisive);
}

const char *explain_expression(const Place *place, const Expression *expression)
{
    const Term *term = NULL;
    Truth truth = weigh_clauses(place, expression, &term);
    if (!term)
        return NULL;
    const Condition *condition = term->condition;
    if (truth == TRUTH_NO)
        return condition->needs[term->negated];
    return condition->kind == CONDITION_ALIAS ? explain_expression(place, &condition->when)
                                              : condition->unknown;
}
