/* Gathers the messages of all calls of a run, and sums up its purposes. */
#include "judge/testcase/test_result.h"

#include "judge/fill_result.h"
#include "judge/summary.h"
#include "result/purpose.h"

/* Of a call, those beyond this many after the last step are left out. */
enum { TRAILING_MESSAGES = 32 };

/* The part of a track that the result shows. */
typedef struct {
    Track *track;
    size_t next, end;
} Excerpt;

typedef struct {
    Excerpt *items;
    size_t count;
} Excerpts;

static void include(Excerpts *excerpts, Moment moment, Arena *arena)
{
    size_t i = 0;
    while (i < excerpts->count && excerpts->items[i].track != moment.track)
        i++;
    size_t index = moment.message->index;
    if (i == excerpts->count)
        *ARENA_APPEND(arena, excerpts->items, excerpts->count) = (Excerpt){moment.track, index, 0};
    Excerpt *excerpt = &excerpts->items[i];
    size_t end = index + 1 + TRAILING_MESSAGES;
    end = end < moment.track->leg->count ? end : moment.track->leg->count;
    excerpt->next = index < excerpt->next ? index : excerpt->next;
    excerpt->end = end > excerpt->end ? end : excerpt->end;
}

static Moment take_earliest(Excerpts *excerpts)
{
    Excerpt *best = NULL;
    Moment earliest = {0};
    for (Excerpt *excerpt = excerpts->items; excerpt < excerpts->items + excerpts->count;
         excerpt++) {
        if (excerpt->next == excerpt->end)
            continue;
        Moment head = {excerpt->track, &excerpt->track->leg->messages[excerpt->next]};
        if (!best || comes_before(head, earliest)) {
            best = excerpt;
            earliest = head;
        }
    }
    if (best)
        best->next++;
    return earliest;
}

static void add_messages(const TestRun *run, const RunVerdicts *verdicts, Result *result)
{
    Arena *arena = run->timeline->arena;
    Excerpts excerpts = {0};
    include(&excerpts, run->steps[0].context, arena);
    for (size_t i = 0; i < run->count; i++) {
        result->steps[i].message_index = NO_MESSAGE;
        if (verdicts->shown[i].message)
            include(&excerpts, verdicts->shown[i], arena);
    }
    for (Moment next; (next = take_earliest(&excerpts)).message;) {
        for (size_t i = 0; i < run->count; i++)
            if (verdicts->shown[i].message == next.message)
                result->steps[i].message_index = (int)result->message_count;
        *ARENA_APPEND(arena, result->messages, result->message_count) =
            message_for_result(next.message);
    }
}

static void leave_open(Result *result, const char *why)
{
    result->verdict = VERDICT_INCONCLUSIVE;
    result->summary = why;
}

static void sum_up_purposes(Result *result, Arena *arena)
{
    const ProcedureInfo *info = result->procedure;
    size_t passed = 0;
    for (const Purpose *purpose = info->purposes; purpose < info->purposes + info->purpose_count;
         purpose++) {
        PurposeVerdict sum = purpose_verdict(result, purpose);
        passed += sum.verdict == VERDICT_PASS;
        if (sum.verdict == VERDICT_INCONCLUSIVE && result->verdict == VERDICT_PASS)
            leave_open(result, arena_printf(arena, "purpose %s was not exercised: step %s %s: %s",
                                            purpose->id, sum.step->id, sum.step->message,
                                            sum.step->reason ? sum.step->reason : "not judged"));
    }
    if (result->verdict != VERDICT_PASS)
        return;
    if (!passed)
        leave_open(result, "none of its purposes applies to this run");
    else if (passed < info->purpose_count)
        result->summary = arena_printf(arena,
                                       "the UE meets %zu of the %zu purposes, and no other "
                                       "applies",
                                       passed, info->purpose_count);
    else
        result->summary = passed == 1
                              ? "the UE meets the purpose"
                              : arena_printf(arena, "the UE meets all %zu purposes", passed);
}

static void name_failed_purpose(Result *result, Arena *arena)
{
    const StepResult *step = result->steps;
    while (step->verdict != VERDICT_FAIL)
        step++;
    result->summary = arena_printf(arena, "purpose %s, %s", step->purpose, result->summary);
}

static const char *remarks_on(const TestRun *run)
{
    const Procedure *procedure = run->procedure;
    const char *remarks = NULL;
    for (size_t i = 0; i < procedure->remark_count; i++) {
        const Remark *remark = &procedure->remarks[i];
        if (test_run_truth(run, procedure->first_step, run->steps[0].context, &remark->when) ==
            TRUTH_YES)
            remarks = remarks ? arena_printf(run->timeline->arena, "%s %s", remarks, remark->text)
                              : remark->text;
    }
    return remarks;
}

Result result_of_run(const TestRun *run, const RunVerdicts *verdicts)
{
    Arena *arena = run->timeline->arena;
    Result result = result_of_leg(track_evaluator(run->timeline, run->steps[0].context.track));
    result.kind = KIND_TEST;
    result.procedure = &run->procedure->info;
    result.direction = run->procedure->originating ? DIRECTION_ORIGINATING : DIRECTION_TERMINATING;
    result.verdict_leads = true;
    result.steps = verdicts->steps;
    result.step_count = run->count;
    add_messages(run, verdicts, &result);
    summarize(&result, arena);
    result.remark = remarks_on(run);
    if (result.verdict == VERDICT_FAIL)
        name_failed_purpose(&result, arena);
    sum_up_purposes(&result, arena);
    if (run->over_limit && result.verdict == VERDICT_PASS)
        leave_open(&result, arena_printf(arena,
                                         "the run is over the limit of %d steps, and the rest "
                                         "was not judged",
                                         RUN_STEP_LIMIT));
    return result;
}
