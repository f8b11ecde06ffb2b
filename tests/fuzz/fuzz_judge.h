/* Reads a trace and judges its calls into every report. */
#pragma once

#include <stdlib.h>

#include "report/reports.h"
#include "run/assess.h"
#include "run/trace.h"
#include "session/tracker/tracker.h"

typedef struct {
    Judge *judge;
    Reports *reports;
} FuzzRun;

static inline void fuzz_judge_call(void *context, ClosedCall *closed)
{
    FuzzRun *run = context;
    Arena arena = {0};
    Results results = assess_call(run->judge, &closed->call, &arena);
    for (size_t i = 0; i < results.count; i++) {
        const Result *result = &results.items[i];
        bool step_fails = false;
        for (size_t j = 0; j < result->step_count; j++)
            step_fails |= result->steps[j].verdict == VERDICT_FAIL;
        if (!result->summary || step_fails != (result->verdict == VERDICT_FAIL))
            abort();
        reports_add_result(run->reports, result);
    }
    arena_free(&arena);
    closed_call_free(closed);
}

static inline void fuzz_judge_inputs(void *context, InputSummary *const *inputs, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        reports_add_input(((FuzzRun *)context)->reports, inputs[i]);
        input_free(inputs[i]);
    }
}

static inline void fuzz_judge(const char *path, const RuleSet *rules, const JudgeOptions *options,
                              const ReportOptions *outputs)
{
    Error error;
    FuzzRun run = {judge_new(rules, options), reports_open(outputs, &error)};
    if (!run.reports)
        abort();
    reports_add_settings(run.reports, &(RunSettings){.tool_version = "", .rules_version = ""});
    Tracker *tracker =
        tracker_new(&(CallSink){&run, fuzz_judge_call, fuzz_judge_inputs}, SIZE_MAX / 2);
    TraceSink sink = tracker_sink(tracker);
    trace_read(&(TraceFile){path, false}, 1, false, &(TraceOptions){0}, &sink);
    tracker_free(tracker);
    int status = 0;
    reports_finish(run.reports, false, &status, &error);
    judge_free(run.judge);
}
