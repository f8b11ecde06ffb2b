/* One result for each UE and procedure of a call. */
#include <stdlib.h>

#include "base/memory.h"
#include "judge/judging.h"

_Static_assert((int)APPLIES_SMS == (int)KIND_SMS, "procedures and results have the same kinds");

Judge *judge_new(const RuleSet *rules, const JudgeOptions *options)
{
    Judge *judge = memory_zeroed(1, sizeof(*judge));
    judge->model = rule_set_model(rules);
    judge->options = options;
    prepare_slots(judge);
    index_findings(judge);
    return judge;
}

void judge_free(Judge *judge)
{
    if (judge)
        arena_free(&judge->arena);
    free(judge);
}

static ResultMessage describe_message(const LegMessage *message)
{
    const SipMessage *sip = message->sip;
    const WireMessage *wire = sip->wire;
    return (ResultMessage){
        .text = wire->text,
        .method =
            sip->status && message->request ? message->request->sip->method_name : sip->method_name,
        .status = sip->status,
        .sender = message->from_ue ? PARTY_UE : PARTY_NETWORK,
        .input = wire->input->path,
        .frame = wire->frame,
        .time = wire->time,
        .undated = wire->flags & WIRE_UNDATED,
        .cut = wire->flags & WIRE_CUT,
        .source = wire->source,
        .destination = wire->destination,
        .transport = wire->transport,
        .repeats = message->repeats,
        .log_lines = wire->log_lines,
        .log_line_count = wire->log_line_count,
    };
}

static bool has_own_messages(ResultKind kind)
{
    return kind == KIND_HOLD || kind == KIND_RELEASE;
}

/* Adds the episode's messages, and points its steps at them. */
static void add_messages(const Judging *judging, Result *result, StepResult *steps,
                         size_t step_count)
{
    const Leg *leg = judging->leg;
    const Episode *episode = &judging->episode;
    if (!has_own_messages(episode->kind)) {
        if (!result->messages)
            result->messages = arena_alloc(judging->arena, leg->count * sizeof(ResultMessage));
        for (; result->message_count < leg->count; result->message_count++)
            result->messages[result->message_count] =
                describe_message(&leg->messages[result->message_count]);
        return;
    }
    int *places = ARENA_NEW(judging->arena, int, step_count);
    for (size_t i = episode->first; i < episode->end; i++) {
        const LegMessage *message = &leg->messages[i];
        bool wanted = message == episode->anchor || message->request == episode->anchor;
        for (size_t j = 0; j < step_count; j++) {
            if (steps[j].message_index == (int)i) {
                places[j] = (int)result->message_count;
                wanted = true;
            }
        }
        if (wanted)
            *ARENA_APPEND(judging->arena, result->messages, result->message_count) =
                describe_message(message);
    }
    for (size_t j = 0; j < step_count; j++)
        if (steps[j].message_index != NO_MESSAGE)
            steps[j].message_index = places[j];
}

static void add_steps(const Judging *judging, Result *result, const StepResult *steps, size_t count)
{
    size_t messages = 0;
    for (size_t i = 0; i < count; i++)
        messages += steps[i].sender != PARTY_NONE;
    size_t round = messages ? result->step_count / messages + 1 : 1;
    for (size_t i = 0; i < count; i++) {
        if (steps[i].sender == PARTY_NONE)
            continue;
        StepResult *step = ARENA_APPEND(judging->arena, result->steps, result->step_count);
        *step = steps[i];
        if (round > 1)
            step->id = arena_printf(judging->arena, "%s#%zu", step->id, round);
    }
}

static Slice device_of(const Leg *leg)
{
    for (size_t i = 0; i < leg->count && leg->has_ue; i++) {
        const SipMessage *sip = leg->messages[i].sip;
        if (leg->messages[i].from_ue &&
            (sip->first[HEADER_USER_AGENT] || sip->first[HEADER_SERVER]))
            return sip_header_text(sip, sip->first[HEADER_USER_AGENT] ? HEADER_USER_AGENT
                                                                      : HEADER_SERVER);
    }
    return NO_SLICE;
}

static Result common_result(const Judging *judging)
{
    const Leg *leg = judging->leg;
    SipMessage *first = leg->messages[0].sip;
    Result result = {
        .input = first->wire->input->path,
        .call_id = leg->call->call_id,
        .device = device_of(leg),
        .from = sip_first(first, HEADER_FROM)->uri.text,
        .to = sip_first(first, HEADER_TO)->uri.text,
    };
    if (leg->has_ue)
        result.ue = leg->ue.version ? judging->ue_text.data : "unknown";
    return result;
}

/* A procedure that recurs, as hold and resume do, has one result with a round of steps for each. */
static Result *result_for(const Judging *judging, Results *results, size_t first,
                          const Result *common, const Choice *choice)
{
    const ProcedureInfo *info = choice->procedure ? &choice->procedure->info : NULL;
    for (size_t i = first; i < results->count; i++)
        if (results->items[i].procedure == info)
            return &results->items[i];
    Result *result = ARENA_APPEND(judging->arena, results->items, results->count);
    *result = *common;
    result->kind = judging->episode.kind;
    result->procedure = info;
    if (judging->leg->has_ue)
        result->direction = episode_originates(judging, &judging->episode) ? DIRECTION_ORIGINATING
                                                                           : DIRECTION_TERMINATING;
    return result;
}

static void judge_episode(Judging *judging, const Choice *choice, Result *result)
{
    size_t step_count = choice->procedure ? choice->procedure->step_count : 0;
    StepResult *steps = step_count ? judge_steps(judging, choice) : NULL;
    add_messages(judging, result, steps, step_count);
    add_steps(judging, result, steps, step_count);
    result->remark = choice->remark;
    summarize(result, judging->arena);
    /* Of several rounds, the first that broke is told. */
    if (!result->outcome.cause)
        outcome_explain(judging->leg, &judging->episode, result, judging->arena);
}

/* A refresh that went well adds nothing to the registration before it. */
static bool is_uneventful(const Judging *judging, const Choice *choice, bool has_results)
{
    const Episode *episode = &judging->episode;
    if (choice->procedure || !has_results)
        return false;
    for (size_t i = episode->first; i < episode->end; i++) {
        const SipMessage *sip = judging->leg->messages[i].sip;
        if (sip->method == METHOD_REGISTER && sip_is_success(sip))
            return true;
    }
    return false;
}

static void mark_over_limit(Result *result, const char *what, Arena *arena)
{
    result->remark = arena_printf(
        arena, "the Call-ID is over the limit for %s, and the rest was not judged", what);
    if (result->verdict == VERDICT_PASS) {
        result->verdict = VERDICT_INCONCLUSIVE;
        result->summary = result->remark;
    }
}

static void judge_leg(const Judge *judge, const Leg *leg, Arena *arena, Results *results)
{
    Judging judging = {.judge = judge, .leg = leg, .arena = arena};
    if (leg->has_ue && leg->ue.version)
        judging.ue_text = slice_of(address_format(&leg->ue, arena_alloc(arena, ADDRESS_TEXT_SIZE)));
    index_losses(&judging);
    open_slots(&judging);
    Episodes episodes = find_episodes(&judging);
    if (!episodes.count)
        results->passed_over = "is no call, registration or SMS";
    const Procedure *named = judge->options->procedure;
    Result common = common_result(&judging);
    size_t first = results->count;
    Episode told = {0};
    for (size_t i = 0; i < episodes.count; i++) {
        judging.episode = episodes.items[i];
        if (named && (int)named->kind != (int)judging.episode.kind)
            continue;
        Choice choice = choose_procedure(&judging);
        if (is_uneventful(&judging, &choice, results->count > first))
            continue;
        if (results->count == first)
            told = judging.episode;
        judge_episode(&judging, &choice, result_for(&judging, results, first, &common, &choice));
    }
    if (results->count == first)
        return;
    if (episodes.over_limit)
        mark_over_limit(&results->items[results->count - 1], "holds or registrations", arena);
    if (leg->over_limit)
        mark_over_limit(&results->items[first], leg->over_limit, arena);
    judging.episode = told;
    if (!has_own_messages(told.kind))
        add_findings(&judging, &results->items[first]);
}

Results judge_call(const Judge *judge, const Call *call, Arena *arena)
{
    const Address *only = &judge->options->ue;
    Legs legs = call_legs(call, only, arena);
    Results results = {0};
    for (size_t i = 0; i < legs.count; i++) {
        const Leg *leg = &legs.items[i];
        if (leg->count && (!only->version || (leg->has_ue && address_equal(&leg->ue, only))))
            judge_leg(judge, leg, arena, &results);
    }
    if (results.count)
        results.passed_over = NULL;
    return results;
}
