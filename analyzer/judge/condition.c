/* Conditions have three values: where the trace cannot tell, no verdict rests on them. */
#include "judge/shortcut.h"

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

static inline __attribute__((always_inline)) Truth fact_of_message(const LegMessage *message,
                                                                   Fact fact)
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

static inline __attribute__((always_inline)) Truth fact_at(const Spot *spot, Fact fact)
{
    const SipMessage *sip = spot->sip;
    Referent accept;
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
        return truth_of(find_origin(spot, OF_ACCEPT, 0, &accept));
    case FACT_WHOLE_SO_FAR:
        return truth_of(spot->message && !spot->judging->last_loss[spot->message->index]);
    case FACT_SIMULATOR:
        return truth_of(spot->judging->judge->options->simulator);
    default:
        return spot->message ? fact_of_message(spot->message, fact) : TRUTH_UNKNOWN;
    }
}

static Truth truth_of_rows(Spot *spot, const Rows *rows)
{
    Sight sight =
        has_shortcuts(spot) ? look_at_all(spot, rows->sketches, rows->count) : SIGHT_UNSURE;
    if (sight != SIGHT_UNSURE)
        return (Truth)sight;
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
    if (condition->generic && condition->slot && spot->pattern != spot->judging->judge->no_pattern)
        spot->pattern->slots[condition->slot] = (uint8_t)truth;
    return truth;
}

Truth evaluate_condition(const Spot *spot, const Condition *condition)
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

void prepare_slots(Judge *judge)
{
    const Model *model = judge->model;
    const JudgeOptions *options = judge->options;
    judge->slot_count = model->slot_count;
    judge->no_pattern = ARENA_NEW(&judge->arena, Pattern, 1);
    judge->known = ARENA_NEW(&judge->arena, uint8_t, judge->slot_count);
    for (size_t i = 0; i < model->capability_count; i++) {
        const Condition *capability = model->capabilities[i];
        uint8_t *known = &judge->known[capability->slot];
        *known = capability->when.count ? 0 : TRUTH_UNKNOWN;
        for (size_t j = 0; j < options->capability_count; j++)
            if (strcmp(options->capabilities[j].name, capability->name) == 0)
                *known = truth_of(options->capabilities[j].supported);
    }
}

static void open_message_slots(Judging *judging, LegMessage *message)
{
    const Judge *judge = judging->judge;
    judging->patterns[message->index] = judge->no_pattern;
    Spot spot = spot_at(judging, message, NULL);
    memcpy(spot.slots, judge->known, judge->slot_count);
#pragma GCC unroll FACT_COUNT
    for (Fact fact = 0; fact < FACT_COUNT; fact++)
        spot.slots[FIRST_FACT_SLOT + fact] = (uint8_t)fact_at(&spot, fact);
    Pattern *pattern = has_shortcuts(&spot) ? pattern_of(judging->memory, message->sip, spot.slots,
                                                         judge->slot_count)
                                            : NULL;
    if (pattern) {
        judging->patterns[message->index] = pattern;
        memcpy(spot.slots, pattern->slots, judge->slot_count);
    }
}

void open_slots(Judging *judging)
{
    const Judge *judge = judging->judge;
    size_t count = judging->leg->count;
    judging->caches = ARENA_NEW(judging->arena, TruthCache *, count + 1);
    judging->patterns = ARENA_NEW(judging->arena, Pattern *, count);
    judging->slots = arena_alloc(judging->arena, (count + 1) * judge->slot_count);
    memcpy(slots_of(judging, count), judge->known, judge->slot_count);
    for (size_t i = 0; i < count; i++)
        open_message_slots(judging, &judging->leg->messages[i]);
}
