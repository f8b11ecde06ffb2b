/* Conditions have three values: where the trace cannot tell, no verdict rests on them. */
#include "judge/judging.h"

enum { UE_MESSAGES_CONSULTED = 64 };

static Truth truth_of(bool value)
{
    return value ? TRUTH_YES : TRUTH_NO;
}

/* What a message shows is so; what it does not show is not, provided that it is whole. */
static Truth shown(bool value, bool whole)
{
    return value || whole ? truth_of(value) : TRUTH_UNKNOWN;
}

static Truth goes_over(const WireMessage *wire, Transport transport)
{
    bool rewritten = (wire->flags & WIRE_EXPORTED) && wire->transport == TRANSPORT_UDP;
    if (wire->transport == TRANSPORT_UNKNOWN || (rewritten && transport == TRANSPORT_TCP))
        return TRUTH_UNKNOWN;
    return truth_of(wire->transport == transport);
}

/* A reply that is missing may be lost; one that comes later proves that it had not come yet. */
static bool comes_after(const LegMessage *reply, const LegMessage *message)
{
    return reply && reply->index > message->index;
}

static Truth fact_of_message(const LegMessage *message, Fact fact)
{
    const Dialog *dialog = message->dialog;
    switch (fact) {
    case FACT_IS_OFFER:
        return shown(message->sdp_role == SDP_OFFER, message->sip->body_whole);
    case FACT_IS_ANSWER:
        return shown(message->sdp_role == SDP_ANSWER, message->sip->body_whole);
    case FACT_RELIABLE:
        return shown(message->reliable, message->sip->headers_whole);
    case FACT_INITIAL:
        return truth_of(message->initial);
    case FACT_CONFIRMED:
        return truth_of(dialog && (dialog->answered ? dialog->answered->index < message->index
                                                    : !dialog->creator));
    case FACT_BEFORE_PRACK:
        return truth_of(message->previous_reliable &&
                        comes_after(message->previous_reliable->acknowledgement, message));
    case FACT_BEFORE_FINAL:
        return truth_of(message->previous_request &&
                        comes_after(message->previous_request->final, message));
    case FACT_BEFORE_ANSWER:
        return truth_of(message->previous_sdp && !message->previous_sdp->initial &&
                        comes_after(message->previous_sdp->answer, message));
    case FACT_FROM_UE:
        return truth_of(message->from_ue);
    default:
        return truth_of(leg_timed_out(message) && !(message->sip->status ? message->acknowledgement
                                                                         : message->last_response));
    }
}

static Truth fact_at(const Spot *spot, Fact fact)
{
    const SipMessage *sip = spot->sip;
    Spot accept;
    switch (fact) {
    case FACT_OVER_TCP:
        return goes_over(sip->wire, TRANSPORT_TCP);
    case FACT_OVER_UDP:
        return goes_over(sip->wire, TRANSPORT_UDP);
    case FACT_IN_ESP:
        return truth_of(sip->wire->flags & WIRE_IN_ESP);
    case FACT_HAS_BODY:
        return shown(sip->part_count, sip->body_whole);
    case FACT_HAS_SDP:
        return shown(sip->sdp, sip->body_whole);
    case FACT_UE_CALLS:
        return truth_of(spot->judging->leg->ue_calls);
    case FACT_REGISTERED:
        return truth_of(spot_of(spot, OF_ACCEPT, 0, &accept));
    case FACT_WHOLE_SO_FAR:
        return truth_of(spot->message && !spot->judging->last_loss[spot->message->index]);
    case FACT_SIMULATOR:
        return truth_of(spot->judging->judge->options->simulator);
    default:
        return spot->message ? fact_of_message(spot->message, fact) : TRUTH_UNKNOWN;
    }
}

static Truth holds_at(Spot spot, const Condition *condition)
{
    Tally tally = {0};
    spot =
        (Spot){.judging = spot.judging, .sip = spot.sip, .message = spot.message, .tally = &tally};
    Truth when = evaluate(&spot, &condition->when, NULL);
    if (when == TRUTH_NO)
        return TRUTH_NO;
    check_rows(&spot, &condition->rows);
    return tally_truth(&tally) == TRUTH_YES ? when : tally_truth(&tally);
}

static Truth holds_for_any_ue_message(Judging *judging, const Condition *condition)
{
    size_t consulted = 0;
    bool unknown = false;
    for (size_t i = 0; i < judging->leg->count && consulted < UE_MESSAGES_CONSULTED; i++) {
        LegMessage *message = &judging->leg->messages[i];
        if (!message->from_ue)
            continue;
        Truth truth = holds_at(spot_at(judging, message, NULL), condition);
        if (truth == TRUTH_YES)
            return truth;
        unknown |= truth == TRUTH_UNKNOWN;
        consulted++;
    }
    return (unknown || !consulted) && !condition->false_if_missing ? TRUTH_UNKNOWN : TRUTH_NO;
}

static Truth work_out(const Spot *spot, const Condition *condition)
{
    if (condition->kind == CONDITION_CAPABILITY) {
        Truth declared = spot->judging->judge->declared[condition->index];
        if (declared || !condition->when.count)
            return declared ? declared : TRUTH_UNKNOWN;
    }
    if (condition->origin == OF_ANY_UE)
        return holds_for_any_ue_message(spot->judging, condition);
    Spot other;
    if (!spot_of(spot, condition->origin, condition->index, &other))
        return condition->false_if_missing ? TRUTH_NO : TRUTH_UNKNOWN;
    return loss_between(&other, spot, condition->origin) ? TRUTH_UNKNOWN
                                                         : holds_at(other, condition);
}

static uint8_t *cache_for(const Spot *spot, const Condition *condition)
{
    Judging *judging = spot->judging;
    size_t size = judging->judge->model->condition_count;
    TruthCache **cache =
        &judging->caches[condition->whole_call ? judging->leg->count : spot->message->index];
    bool fresh = !*cache;
    if (fresh)
        *cache = arena_alloc(judging->arena, sizeof(TruthCache) + size);
    if (fresh || (*cache)->anchor != judging->episode.anchor) {
        (*cache)->anchor = judging->episode.anchor;
        memset((*cache)->truths, 0, size);
    }
    return &(*cache)->truths[condition->index];
}

static Truth value_of(const Spot *spot, const Condition *condition)
{
    switch (condition->kind) {
    case CONDITION_TRUE:
    case CONDITION_FALSE:
        return truth_of(condition->kind == CONDITION_TRUE);
    case CONDITION_FACT:
        return fact_at(spot, (Fact)condition->index);
    case CONDITION_STEP:
        return truth_of(spot->judging->matched[condition->index]);
    case CONDITION_ALIAS:
        return evaluate(spot, &condition->when, NULL);
    case CONDITION_AT:
        return work_out(spot, condition);
    default:
        break;
    }
    if (!spot->message)
        return work_out(spot, condition);
    uint8_t *cached = cache_for(spot, condition);
    if (!*cached)
        *cached = (uint8_t)work_out(spot, condition);
    return *cached;
}

static inline Truth evaluate_term(const Spot *spot, const Term *term)
{
    Truth truth = value_of(spot, term->condition);
    if (term->assumed && truth == TRUTH_UNKNOWN)
        truth = TRUTH_YES;
    return term->negated && truth != TRUTH_UNKNOWN ? truth_of(truth == TRUTH_NO) : truth;
}

static const char *why_unknown(const Spot *spot, const Condition *condition)
{
    const char *reason = condition->unknown;
    if (condition->kind == CONDITION_ALIAS)
        evaluate(spot, &condition->when, &reason);
    return reason;
}

Truth evaluate_clauses(const Spot *spot, const Expression *expression, const char **reason)
{
    if (expression->count == 1 && !reason)
        return evaluate_term(spot, expression->terms);
    const Term *first_unknown = NULL;
    const Term *unknown = NULL;
    bool clause_holds = false;
    const Term *end = expression->terms + expression->count;
    for (const Term *term = expression->terms; term < end; term++) {
        Truth truth = clause_holds ? TRUTH_YES : evaluate_term(spot, term);
        clause_holds = truth == TRUTH_YES;
        if (truth == TRUTH_UNKNOWN && !unknown)
            unknown = term;
        if (!term->ends_clause)
            continue;
        if (!clause_holds && !unknown) {
            if (reason)
                *reason = term->condition->needs[term->negated];
            return TRUTH_NO;
        }
        if (!clause_holds && !first_unknown)
            first_unknown = unknown;
        unknown = NULL;
        clause_holds = false;
    }
    if (first_unknown && reason)
        *reason = why_unknown(spot, first_unknown->condition);
    return first_unknown ? TRUTH_UNKNOWN : TRUTH_YES;
}
