/* Keeps the messages of a run where the evaluator finds them. */
#include "judge/testcase/run.h"

#include "judge/eval/condition.h"
#include "rules/limits.h"

TestRun *test_run_new(Timeline *timeline, bool named)
{
    TestRun *run = ARENA_NEW(timeline->arena, TestRun, 1);
    *run = (TestRun){.timeline = timeline,
                     .named = named,
                     .steps = arena_alloc(timeline->arena, RUN_STEP_LIMIT * sizeof(MetStep)),
                     .found = arena_alloc(timeline->arena, STEP_LIMIT * sizeof(Moment))};
    return run;
}

void test_run_reset(TestRun *run, const Procedure *procedure)
{
    run->procedure = procedure;
    run->test = procedure->test;
    run->count = 0;
    run->over_limit = false;
    memset(run->found, 0, procedure->step_count * sizeof(Moment));
    memset(run->timeline->matched, 0, procedure->step_count * sizeof(LegMessage *));
}

void test_run_bind(TestRun *run, size_t index, Moment found)
{
    for (int i = (int)index; i != NO_STEP; i = run->test->steps[i].next_twin) {
        run->found[i] = found;
        run->timeline->matched[i] = found.message;
        if (found.message)
            run->timeline->matched_in[i] = track_evaluator(run->timeline, found.track);
    }
}

/* The first request of the step's procedure, if that lies in the same leg; else of its dialog. */
static LegMessage *anchor_for(const TestRun *run, size_t index, Moment at)
{
    int opener = run->test->steps[index].opener;
    if (opener == (int)index && !run->found[opener].message)
        return at.message;
    if (opener != NO_STEP && run->found[opener].track == at.track && run->found[opener].message)
        return run->found[opener].message;
    const LegMessage *message = at.message;
    if (message->dialog && message->dialog->creator)
        return message->dialog->creator->request;
    return message->initial ? at.message : message->request;
}

Place test_run_place(const TestRun *run, size_t index, Moment at)
{
    Evaluator *eval = track_evaluator(run->timeline, at.track);
    eval->episode =
        (Episode){.kind = KIND_TEST, .anchor = anchor_for(run, index, at), .end = eval->leg->count};
    return place_at(eval, at.message, NULL);
}

Truth test_run_truth(const TestRun *run, size_t index, Moment at, const Expression *expression)
{
    if (!expression->count)
        return TRUTH_YES;
    Place place = test_run_place(run, index, at);
    return evaluate(&place, expression);
}

int trigger_of(const Step *step)
{
    return step->status ? step->answers : step->acknowledges;
}
