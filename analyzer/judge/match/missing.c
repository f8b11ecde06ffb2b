/* The verdict of a step without a message. The UE fails only with proof that it left the step out;
 * whatever the capture or the network may have done is inconclusive or not asked of it. */
#include "judge/match/missing.h"

#include <inttypes.h>

#include "judge/eval/condition.h"
#include "judge/match/align.h"

typedef struct {
    Evaluator *eval;
    const Choice *choice;
    const Step *step;
    size_t index;
    StepResult *result;
    LegMessage *trigger; /* what it had to answer or acknowledge; may be NULL */
    bool from_ue;
    bool certainly_due;
} Missing;

static bool conclude(const Missing *missing, Verdict verdict, const char *reason)
{
    missing->result->verdict = verdict;
    missing->result->reason = reason;
    return true;
}

static bool not_asked(const Missing *missing, const char *reason, bool by_network)
{
    missing->result->unexercised = by_network && missing->from_ue;
    return conclude(missing, VERDICT_NOT_APPLICABLE, reason);
}

static const char *where_is(const Missing *missing, const LegMessage *message)
{
    const WireMessage *wire = message->sip->wire;
    Slice name = message->sip->method_name;
    if (message->sip->status)
        name = slice_of(arena_printf(missing->eval->arena, "%u", message->sip->status));
    return arena_printf(missing->eval->arena, "%.*s %s %" PRIu64, SLICE_ARGS(slice_take(name, 16)),
                        wire->flags & WIRE_FROM_LOG ? "at line" : "in frame", wire->frame);
}

static const char *about(const Missing *missing, const char *before, const LegMessage *message,
                         const char *after)
{
    return arena_printf(missing->eval->arena, "%s%s%s", before, where_is(missing, message), after);
}

/* `instead` is what the UE sent in its place, if anything. */
static bool fail(const Missing *missing, const char *reason, const LegMessage *instead)
{
    if (missing->choice->uncertain || !missing->certainly_due)
        return conclude(missing, VERDICT_INCONCLUSIVE, reason);
    Check *check = ARENA_NEW(missing->eval->arena, Check, 1);
    *check =
        (Check){.requirement = &missing->step->presence, .reason = reason, .verdict = VERDICT_FAIL};
    if (instead) {
        check->found = instead->sip->start_line;
        check->line = 1;
        missing->result->message_index = (int)instead->index;
    }
    missing->result->checks = check;
    missing->result->check_count = 1;
    return conclude(missing, VERDICT_FAIL, reason);
}

static bool was_lost(const Missing *missing)
{
    const Procedure *procedure = missing->choice->procedure;
    for (size_t i = missing->index + 1; i < procedure->step_count; i++) {
        const Step *later = &procedure->steps[i];
        if (missing->eval->matched[i] &&
            (later->answers == (int)missing->index || later->acknowledges == (int)missing->index))
            return conclude(missing, VERDICT_INCONCLUSIVE,
                            about(missing, "the capture lost it: the ", missing->eval->matched[i],
                                  " replies to it"));
    }
    return false;
}

static bool falls_away(Missing *missing)
{
    const Step *step = missing->step;
    Place place = place_before_step(missing->eval, missing->index);
    Truth when = evaluate(&place, &step->when);
    if (when == TRUTH_NO)
        return not_asked(missing, explain_expression(&place, &step->when), false);
    Truth cause = evaluate(&place, &step->cause);
    if (cause == TRUTH_NO)
        return not_asked(missing, explain_expression(&place, &step->cause), true);
    Truth optional = step->may_be_optional ? evaluate(&place, &step->optional) : TRUTH_NO;
    if (optional == TRUTH_YES)
        return not_asked(missing, "optional, and not sent", false);
    missing->certainly_due = when == TRUTH_YES && cause == TRUTH_YES && optional == TRUTH_NO;
    return false;
}

static bool lacks_its_trigger(const Missing *missing, const StepResult *results)
{
    const Step *step = missing->step;
    int earlier = step->status ? step->answers : step->acknowledges;
    if (earlier == NO_STEP)
        return false;
    if (missing->trigger)
        return step->method == METHOD_PRACK && !step->status && !missing->trigger->reliable &&
               missing->trigger->sip->headers_whole &&
               not_asked(missing,
                         about(missing, "the ", missing->trigger, " was not sent reliably"), true);
    const StepResult *before = &results[earlier];
    const char *reason =
        arena_printf(missing->eval->arena, "it replies to step %s, which is not there", before->id);
    if (before->verdict == VERDICT_INCONCLUSIVE || before->verdict == VERDICT_NOT_CHECKED)
        return conclude(missing, VERDICT_NOT_CHECKED, reason);
    bool by_network =
        before->verdict == VERDICT_NOTE || before->unexercised ||
        (before->sender == PARTY_NETWORK && before->verdict == VERDICT_NOT_APPLICABLE &&
         missing->choice->procedure->steps[earlier].cause.count);
    return not_asked(missing, reason, by_network);
}

static bool peer_gave_up(const Missing *missing)
{
    const LegMessage *trigger = missing->trigger;
    if (!trigger || !leg_timed_out(trigger) || trigger->last_response)
        return false;
    const char *reason =
        about(missing, "not sent: the ", trigger, " was repeated until it timed out");
    if (!missing->from_ue || leg_obscured_after(missing->eval->leg, trigger, true))
        return conclude(missing, VERDICT_INCONCLUSIVE, reason);
    return fail(missing, reason, NULL);
}

/* The first message of a later step, which shows that the call went on without this one. */
static const LegMessage *sequel_of(const Missing *missing)
{
    const Procedure *procedure = missing->choice->procedure;
    for (size_t i = missing->index + 1; i < procedure->step_count; i++) {
        const LegMessage *later = missing->eval->matched[i];
        if (later && (!missing->trigger || later->index > missing->trigger->index))
            return later;
    }
    return missing->step->status == 100 && missing->trigger ? missing->trigger->last_response
                                                            : NULL;
}

static bool comes_late(const Missing *missing, const LegMessage *sequel)
{
    const Leg *leg = missing->eval->leg;
    for (size_t i = sequel->index; i < leg->count; i++)
        if (leg->messages[i].from_ue && leg_is_request(&leg->messages[i], missing->step->method))
            return true;
    return false;
}

/* Requests are numbered, and a reliable response draws a numbered PRACK. Nothing else leaves a gap.
 */
static bool cseq_proves_omission(const Missing *missing, const LegMessage *sequel)
{
    const Evaluator *eval = missing->eval;
    const Step *step = missing->step;
    const LegMessage *anchor = eval->episode.anchor;
    if (!anchor || !sequel->index ||
        eval->losses.latest[anchor->final ? anchor->final->index : eval->episode.end - 1])
        return false;
    if (step->status)
        return step->reliable && proves_no_loss(&eval->losses, eval->episode.first, sequel, false);
    const LegMessage *before_sequel = sequel - 1;
    if (step->method == METHOD_PRACK)
        return proves_no_loss(&eval->losses, eval->episode.first, before_sequel, true);
    return step->method != METHOD_ACK && anchor->final && sip_is_success(anchor->final->sip) &&
           !comes_late(missing, sequel) &&
           proves_no_loss(&eval->losses, eval->episode.first, before_sequel, true);
}

static bool network_left_out(const Missing *missing, const LegMessage *sequel)
{
    const Evaluator *eval = missing->eval;
    const Step *step = missing->step;
    bool is_reply_to_repeats =
        step->status >= 200 ? !missing->trigger->final : step->method == METHOD_ACK;
    bool may_be_lost =
        step->status != 100 && eval->losses.latest[eval->episode.end - 1] > sequel->index;
    if (is_reply_to_repeats ||
        (may_be_lost && !proves_no_loss(&eval->losses, eval->episode.first, sequel, false)))
        return false;
    return conclude(missing,
                    eval->settings->options->simulator ? VERDICT_INCONCLUSIVE : VERDICT_NOTE,
                    "the network went on without it");
}

static bool was_skipped(const Missing *missing)
{
    const LegMessage *sequel = sequel_of(missing);
    const LegMessage *final = missing->trigger ? missing->trigger->final : NULL;
    if (!sequel && final && sip_is_success(final->sip))
        sequel = final;
    if (!sequel)
        return false;
    if (missing->from_ue && cseq_proves_omission(missing, sequel))
        return fail(missing,
                    about(missing, "not sent: the call went on with the ", sequel,
                          ", and CSeq shows that nothing was lost"),
                    NULL);
    if (!missing->from_ue && network_left_out(missing, sequel))
        return true;
    return conclude(missing, VERDICT_INCONCLUSIVE,
                    "not in the trace, but the call went on: the capture may have lost it");
}

static bool was_refused(const Missing *missing)
{
    LegMessage *final = missing->trigger ? missing->trigger->final : NULL;
    const Expression *refusal = &missing->choice->procedure->refusal;
    if (!final || !missing->from_ue || !refusal->count || final->sip->status < 300)
        return false;
    Place place = place_at(missing->eval, final, NULL);
    return evaluate(&place, refusal) == TRUTH_YES &&
           fail(missing, about(missing, "the UE refused a valid request with the ", final, ""),
                final);
}

static const char *how_it_ended(const Missing *missing)
{
    const LegMessage *anchor = missing->eval->episode.anchor;
    const LegMessage *final = missing->trigger ? missing->trigger->final : NULL;
    if (!final && anchor && anchor->final && anchor->final->sip->status >= 400 &&
        missing->eval->episode.kind == KIND_CALL)
        final = anchor->final;
    if (final)
        return about(missing, "not reached: it ended with the ", final, "");
    if (missing->eval->leg->call->end == CALL_CUT_OFF)
        return "not reached: the call was over a limit and was not followed to its end";
    return "not in the trace: it was not sent, or the capture lost it or ended first";
}

void judge_missing(Evaluator *eval, const Choice *choice, StepResult *results, size_t index,
                   bool *ended)
{
    const Step *step = &choice->procedure->steps[index];
    int earlier = step->status ? step->answers : step->acknowledges;
    Missing missing = {eval,
                       choice,
                       step,
                       index,
                       &results[index],
                       earlier == NO_STEP ? NULL : eval->matched[earlier],
                       step->sender == PARTY_UE,
                       false};
    if (was_lost(&missing) || falls_away(&missing) || lacks_its_trigger(&missing, results))
        return;
    if (missing.from_ue && eval->leg->ue_silent) {
        conclude(&missing, VERDICT_INCONCLUSIVE, "the trace has no message from the UE");
        return;
    }
    if (peer_gave_up(&missing)) {
        *ended = true;
        return;
    }
    if (was_skipped(&missing))
        return;
    if (*ended)
        conclude(&missing, VERDICT_NOT_CHECKED, "not reached");
    else if (!was_refused(&missing))
        conclude(&missing, VERDICT_INCONCLUSIVE, how_it_ended(&missing));
    *ended = true;
}
