/* Only the end of a trace shows that no phone ran a test case, so a session is held back for it. */
#include "run/test_runs.h"

#include <stdlib.h>

#include "base/memory.h"
#include "judge/eval/evaluator.h"
#include "run/assess.h"
#include "session/collector.h"

typedef struct {
    bool ran;
    Session *session;            /* that would get its result; several may share one */
    const WireMessage *likeness; /* in that session */
} Standby;

struct TestRuns {
    const Judge *judge;
    const JudgeOptions *options;
    const Consumer *consumer;
    Standby standbys[]; /* one for each test case */
};

TestRuns *test_runs_new(const Judge *judge, const Consumer *consumer)
{
    const JudgeOptions *options = judge ? judge_settings(judge)->options : NULL;
    if (!options || !options->test_count)
        return NULL;
    TestRuns *runs = memory_zeroed(1, sizeof(*runs) + options->test_count * sizeof(Standby));
    runs->judge = judge;
    runs->options = options;
    runs->consumer = consumer;
    return runs;
}

void test_runs_free(TestRuns *runs)
{
    free(runs);
}

const Address *test_runs_ue(const TestRuns *runs)
{
    return &runs->options->ue;
}

static void take_diagnosis(Result *run, const Results *of_call)
{
    run->outcome = (Outcome){.state = "unknown",
                             .text = "",
                             .to_ringing = TIME_UNKNOWN,
                             .to_answer = TIME_UNKNOWN,
                             .duration = TIME_UNKNOWN};
    for (size_t i = 0; i < of_call->count; i++) {
        const Result *call = &of_call->items[i];
        if (!slice_equal(slice_of(call->ue), slice_of(run->ue)))
            continue;
        run->outcome = call->outcome;
        run->number = call->number;
        run->imsi = call->imsi;
        run->access = call->access;
        run->cell = call->cell;
        return;
    }
}

static TestResults with_outcomes(const Judge *judge, TestResults results, Arena *arena)
{
    Results of_call = {0};
    for (size_t i = 0; i < results.count; i++) {
        if (!i || results.calls[i] != results.calls[i - 1])
            of_call = assess_call(judge, results.calls[i], arena);
        take_diagnosis(&results.items[i], &of_call);
    }
    return results;
}

TestResults assess_session(const Judge *judge, const Session *session, Arena *arena)
{
    return with_outcomes(judge, judge_session(judge, session, arena), arena);
}

static void deliver(const TestRuns *runs, const TestResults *results)
{
    for (size_t i = 0; i < results->count; i++)
        runs->consumer->call(runs->consumer->context, results->calls[i],
                             &(Results){.items = &results->items[i], .count = 1});
}

static void free_unless_held(const TestRuns *runs, Session *session)
{
    for (size_t i = 0; i < runs->options->test_count; i++)
        if (runs->standbys[i].session == session)
            return;
    if (session)
        session_free(session);
}

static bool starts_earlier(const WireMessage *likeness, const WireMessage *other)
{
    if (!likeness || !other)
        return likeness;
    return likeness->time != other->time ? likeness->time < other->time
                                         : likeness->frame < other->frame;
}

static void set_standby(TestRuns *runs, size_t test, Standby standby)
{
    Session *before = runs->standbys[test].session;
    runs->standbys[test] = standby;
    free_unless_held(runs, before);
}

void test_runs_deliver(TestRuns *runs, Session *session, const TestResults *results)
{
    deliver(runs, results);
    for (size_t i = 0; i < runs->options->test_count && !runs->options->all_tests; i++) {
        const TestSighting *sighting = &results->sightings[i];
        const Standby *standby = &runs->standbys[i];
        if (sighting->ran || standby->ran)
            set_standby(runs, i, (Standby){.ran = true});
        else if (!standby->session || starts_earlier(sighting->likeness, standby->likeness))
            set_standby(runs, i, (Standby){false, session, sighting->likeness});
    }
    free_unless_held(runs, session);
}

void test_runs_end_trace(TestRuns *runs)
{
    Arena arena = {0};
    for (size_t i = 0; i < runs->options->test_count; i++) {
        const Session *session = runs->standbys[i].session;
        if (session) {
            TestResults results = with_outcomes(
                runs->judge,
                judge_test_not_run(runs->judge, session, runs->options->tests[i], &arena), &arena);
            deliver(runs, &results);
            arena_reset(&arena);
        }
        set_standby(runs, i, (Standby){0});
    }
    arena_free(&arena);
}
