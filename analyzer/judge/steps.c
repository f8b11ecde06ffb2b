/* Judges the steps of a procedure, once they are aligned. */
#include "judge/judging.h"

static Verdict on_difference(const Judging *judging, const Step *step)
{
    if (step->sender == PARTY_UE)
        return VERDICT_FAIL;
    return judging->judge->options->simulator ? VERDICT_INCONCLUSIVE : VERDICT_NOTE;
}

static void check_step(const Spot *spot, const Choice *choice, const Step *step, bool detailed)
{
    /* All procedures of a kind begin with the same default message. */
    bool begins = spot->message == spot->judging->episode.anchor && spot->message->from_ue;
    *spot->tally = (Tally){.detailed = detailed,
                           .recording = true,
                           .uncertain = choice->uncertain && !begins,
                           .on_difference = on_difference(spot->judging, step)};
    check_rows(spot, &step->default_rows);
    spot->tally->uncertain = choice->uncertain;
    check_rows(spot, &step->rows);
}

static void judge_message(Judging *judging, const Choice *choice, const Step *step,
                          LegMessage *message, StepResult *result)
{
    Tally tally;
    Spot spot = spot_at(judging, message, &tally);
    bool brief = judging->judge->options->only_differences;
    check_step(&spot, choice, step, !brief);
    result->message_index = (int)message->index;
    result->checks = tally.checks;
    result->check_count = tally.check_count;

    /* What a live network's message hides cannot matter, unless the message itself is cut. */
    const char *damage = tally.on_difference == VERDICT_NOTE ? NULL : tally.damage;
    if (message->sip->over_limit || (message->sip->wire->flags & WIRE_CUT))
        damage = damage_reason(&spot, message->sip);
    if (!damage && choice->uncertain && message == judging->episode.anchor)
        damage = "it does not show which procedure applies";
    if (!damage && !tally.passes && !tally.differences && step->sender == PARTY_UE)
        damage = "none of its rows could be checked";
    if (tally.differences && (tally.on_difference != VERDICT_NOTE || !damage)) {
        result->verdict = tally.on_difference;
        result->reason = step->sender == PARTY_UE ? NULL : "the network differs from the table";
    } else {
        result->verdict = damage ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
        result->reason = damage;
    }
}

StepResult *judge_steps(Judging *judging, const Choice *choice)
{
    const Procedure *procedure = choice->procedure;
    StepResult *results = ARENA_NEW(judging->arena, StepResult, procedure->step_count);
    procedure_compile_rows(procedure);
    align(judging, procedure);
    bool ended = false;
    for (size_t i = 0; i < procedure->step_count; i++) {
        const Step *step = &procedure->steps[i];
        results[i] = (StepResult){.id = step->id,
                                  .sender = step->sender,
                                  .message = step->label,
                                  .message_index = NO_MESSAGE};
        if (judging->matched[i])
            judge_message(judging, choice, step, judging->matched[i], &results[i]);
        else if (step->sender != PARTY_NONE)
            judge_missing(judging, choice, results, i, &ended);
    }
    return results;
}
