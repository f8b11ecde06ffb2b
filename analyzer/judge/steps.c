/* Judges the steps of a procedure, once they are aligned. */
#include "judge/steps.h"

#include "judge/eval/rows.h"
#include "judge/match/align.h"
#include "judge/match/missing.h"

static Verdict on_difference(const Evaluator *eval, const Step *step)
{
    if (step->sender == PARTY_UE)
        return VERDICT_FAIL;
    return eval->settings->options->simulator ? VERDICT_INCONCLUSIVE : VERDICT_NOTE;
}

static void check_step(const Place *place, const Choice *choice, const Step *step, bool detailed)
{
    bool binds = choice->first_binds && place->message == place->eval->episode.anchor &&
                 place->message->from_ue;
    *place->verdicts = (RowVerdicts){.detailed = detailed,
                                     .recording = true,
                                     .uncertain = choice->uncertain && !binds,
                                     .on_difference = on_difference(place->eval, step)};
    check_rows(place, &step->default_rows);
    place->verdicts->uncertain = choice->uncertain;
    check_rows(place, &step->rows);
}

void judge_message(Evaluator *eval, const Choice *choice, const Step *step, LegMessage *message,
                   StepResult *result)
{
    RowVerdicts verdicts;
    Place place = place_at(eval, message, &verdicts);
    check_step(&place, choice, step, !eval->settings->options->only_differences);
    result->message_index = (int)message->index;
    result->checks = verdicts.checks;
    result->check_count = verdicts.check_count;

    /* What a live network's message hides cannot matter, unless the message itself is cut. */
    const char *damage = verdicts.on_difference == VERDICT_NOTE ? NULL : verdicts.damage;
    if (message->sip->over_limit || (message->sip->wire->flags & WIRE_CUT))
        damage = damage_reason(&place, message->sip);
    if (!damage && choice->uncertain && message == eval->episode.anchor)
        damage = "it does not show which procedure applies";
    if (!damage && !verdicts.passes && !verdicts.differences && step->sender == PARTY_UE)
        damage = "none of its rows could be checked";
    if (verdicts.differences && (verdicts.on_difference != VERDICT_NOTE || !damage)) {
        result->verdict = verdicts.on_difference;
        result->reason = step->sender == PARTY_UE ? NULL : "the network differs from the table";
    } else {
        result->verdict = damage ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
        result->reason = damage;
    }
}

StepResult *judge_steps(Evaluator *eval, const Choice *choice)
{
    const Procedure *procedure = choice->procedure;
    StepResult *results = ARENA_NEW(eval->arena, StepResult, procedure->step_count);
    procedure_compile_rows(procedure);
    align(eval, procedure);
    bool ended = false;
    for (size_t i = 0; i < procedure->step_count; i++) {
        const Step *step = &procedure->steps[i];
        results[i] = (StepResult){.id = step->id,
                                  .sender = step->sender,
                                  .message = step->label,
                                  .message_index = NO_MESSAGE};
        if (eval->matched[i])
            judge_message(eval, choice, step, eval->matched[i], &results[i]);
        else if (step->sender != PARTY_NONE)
            judge_missing(eval, choice, results, i, &ended);
    }
    return results;
}
