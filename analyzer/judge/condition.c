/* Conditions have three values: where the trace cannot tell, no verdict rests on them. */
#include "judge/judging.h"

enum { UE_MESSAGES_CONSULTED = 64 };

static Truth truth_of_rows(Spot *spot, const Rows *rows)
{
    Tally tally = {0};
    spot->tally = &tally;
    check_rows(spot, rows);
    spot->tally = NULL;
    return tally_truth(&tally);
}

static Truth holds_at(const Spot *spot, const Condition *condition)
{
    Truth when = evaluate(spot, &condition->when);
    if (when == TRUTH_NO || !condition->rows.count)
        return when;
    Spot top = *spot;
    top.media = NULL;
    top.payload = NULL;
    Truth truth = truth_of_rows(&top, &condition->rows);
    return truth == TRUTH_YES ? when : truth;
}

static Truth holds_for_any_ue_message(Judging *judging, const Condition *condition)
{
    size_t consulted = 0;
    bool unknown = false;
    for (size_t i = 0; i < judging->leg->count && consulted < UE_MESSAGES_CONSULTED; i++) {
        LegMessage *message = &judging->leg->messages[i];
        if (!message->from_ue)
            continue;
        Spot spot = spot_at(judging, message, NULL);
        Truth truth = holds_at(&spot, condition);
        if (truth == TRUTH_YES)
            return truth;
        unknown |= truth == TRUTH_UNKNOWN;
        consulted++;
    }
    return (unknown || !consulted) && !condition->false_if_missing ? TRUTH_UNKNOWN : TRUTH_NO;
}

static Truth work_out(const Spot *spot, const Condition *condition)
{
    const uint8_t *known = spot->judging->judge->known;
    if (condition->kind == CONDITION_CAPABILITY && known[condition->slot])
        return known[condition->slot];
    if (condition->origin == OF_THIS)
        return holds_at(spot, condition);
    if (condition->origin == OF_ANY_UE)
        return holds_for_any_ue_message(spot->judging, condition);
    Spot other;
    if (!spot_of(spot, condition->origin, condition->index, &other))
        return condition->false_if_missing ? TRUTH_NO : TRUTH_UNKNOWN;
    return loss_between(&other, spot, condition->origin) ? TRUTH_UNKNOWN
                                                         : holds_at(&other, condition);
}

static uint8_t *cache_for(const Spot *spot, const Condition *condition)
{
    Judging *judging = spot->judging;
    size_t place = condition->whole_call ? judging->leg->count : spot->message->index;
    if (condition->steady)
        return &slots_of(judging, place)[condition->slot];
    size_t size = judging->judge->model->condition_count;
    TruthCache **cache = &judging->caches[place];
    bool fresh = !*cache;
    if (fresh)
        *cache = arena_alloc(judging->arena, sizeof(TruthCache) + size);
    if (fresh || (*cache)->anchor != judging->episode.anchor) {
        (*cache)->anchor = judging->episode.anchor;
        memset((*cache)->truths, 0, size);
    }
    return &(*cache)->truths[condition->index];
}

static Truth keep(const Spot *spot, const Condition *condition, Truth truth)
{
    if (condition->steady && condition->slot && spot->message)
        spot->slots[condition->slot] = (uint8_t)truth;
    return truth;
}

Truth evaluate_condition(const Spot *spot, const Condition *condition)
{
    switch (condition->kind) {
    case CONDITION_TRUE:
    case CONDITION_FALSE:
        return truth_of(condition->kind == CONDITION_TRUE);
    case CONDITION_FACT:
        return evaluate_fact(spot, (Fact)condition->index);
    case CONDITION_STEP:
        return truth_of(spot->judging->matched[condition->index]);
    case CONDITION_ALIAS:
        return evaluate(spot, &condition->when);
    case CONDITION_AT:
        return keep(spot, condition, work_out(spot, condition));
    default:
        break;
    }
    if (!spot->message)
        return work_out(spot, condition);
    uint8_t *cached = cache_for(spot, condition);
    if (!*cached)
        *cached = (uint8_t)work_out(spot, condition);
    return keep(spot, condition, *cached);
}

/* Also gives the term that decides it, unless it holds. */
static inline Truth weigh_clauses(const Spot *spot, const Expression *expression,
                                  const Term **decisive)
{
    Truth result = TRUTH_YES;
    const Term *unknown = NULL;
    const Term *end = expression->terms + expression->count;
    for (const Term *term = expression->terms; term < end; term++) {
        Truth truth = evaluate_term(spot, term);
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

Truth evaluate_clauses(const Spot *spot, const Expression *expression)
{
    const Term *decisive = NULL;
    return weigh_clauses(spot, expression, &decisive);
}

const char *explain_expression(const Spot *spot, const Expression *expression)
{
    const Term *term = NULL;
    Truth truth = weigh_clauses(spot, expression, &term);
    if (!term)
        return NULL;
    const Condition *condition = term->condition;
    if (truth == TRUTH_NO)
        return condition->needs[term->negated];
    return condition->kind == CONDITION_ALIAS ? explain_expression(spot, &condition->when)
                                              : condition->unknown;
}
