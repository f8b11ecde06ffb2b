/* Copies into a result what it tells of the leg. */
#include "judge/fill_result.h"

#include "judge/match/kinds.h"

ResultMessage message_for_result(const LegMessage *message)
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
        .log_lines = result_log_lines(wire->flags & WIRE_FROM_LOG, wire->log_lines),
        .log_line_count = wire->log_line_count,
    };
}

void result_add_all_messages(const Evaluator *eval, Result *result)
{
    const Leg *leg = eval->leg;
    if (!result->messages)
        result->messages = arena_alloc(eval->arena, leg->count * sizeof(ResultMessage));
    for (; result->message_count < leg->count; result->message_count++)
        result->messages[result->message_count] =
            message_for_result(&leg->messages[result->message_count]);
}

/* Other transactions may run at the same time as one of a call. */
static bool belongs_to(const Episode *episode, const LegMessage *message)
{
    return episode->of->rule.spans != SPANS_TRANSACTION || message == episode->anchor ||
           message == episode->reply || (episode->anchor && message->request == episode->anchor);
}

void result_add_own_messages(const Evaluator *eval, Result *result, StepResult *steps,
                             size_t step_count)
{
    const Leg *leg = eval->leg;
    const Episode *episode = &eval->episode;
    int *places = ARENA_NEW(eval->arena, int, step_count);
    for (size_t i = episode->first; i < leg->count; i++) {
        const LegMessage *message = &leg->messages[i];
        bool wanted = i < episode->end && belongs_to(episode, message);
        for (size_t j = 0; j < step_count; j++) {
            if (steps[j].message_index == (int)i) {
                places[j] = (int)result->message_count;
                wanted = true;
            }
        }
        if (wanted)
            *ARENA_APPEND(eval->arena, result->messages, result->message_count) =
                message_for_result(message);
    }
    for (size_t j = 0; j < step_count; j++)
        if (steps[j].message_index != NO_MESSAGE)
            steps[j].message_index = places[j];
}

void result_add_steps(Result *result, const StepResult *steps, size_t count, Arena *arena)
{
    size_t messages = 0;
    for (size_t i = 0; i < count; i++)
        messages += steps[i].sender != PARTY_NONE;
    size_t round = messages ? result->step_count / messages + 1 : 1;
    for (size_t i = 0; i < count; i++) {
        if (steps[i].sender == PARTY_NONE)
            continue;
        StepResult *step = ARENA_APPEND(arena, result->steps, result->step_count);
        *step = steps[i];
        if (round > 1)
            step->id = arena_printf(arena, "%s#%zu", step->id, round);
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

Result result_of_leg(const Evaluator *eval)
{
    const Leg *leg = eval->leg;
    SipMessage *first = leg->messages[0].sip;
    Result result = {
        .input = first->wire->input->path,
        .call_id = leg->call->call_id,
        .device = device_of(leg),
        .simulator = eval->settings->options->simulator,
        .from = sip_first(first, HEADER_FROM)->uri.text,
        .to = sip_first(first, HEADER_TO)->uri.text,
    };
    if (leg->has_ue)
        result.ue = leg->ue.version ? eval->ue_text.data : "unknown";
    return result;
}
