/* A rule file, without the built-in ones; if it loads, it is shown, and a phone is judged by it. */
#include <stdlib.h>

#include "judge/testcase/testcase.h"
#include "rules/describe.h"
#include "rules/markdown.h"
#include "rules/model.h"
#include "run/trace.h"
#include "session/collector.h"
#include "session/tracker/tracker.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Read once, and kept with the inputs that it points to. */
static Session *phone;
static InputSummary *input;

static void keep_session(void *context, Session *session)
{
    (void)context;
    phone = session;
}

static void collect(void *collector, ClosedCall *closed)
{
    session_collector_add(collector, closed);
}

static void end_trace(void *collector, InputSummary *const *inputs, size_t count)
{
    session_collector_flush(collector);
    input = count ? inputs[0] : NULL;
}

static void read_phone(void)
{
    static const Address no_ue;
    SessionCollector *collector = session_collector_new(keep_session, NULL, &no_ue);
    Tracker *tracker = tracker_new(&(CallSink){collector, collect, end_trace}, SIZE_MAX / 2);
    TraceSink sink = tracker_sink(tracker);
    /* scripts/fuzz runs from the top of the tree. */
    trace_read(&(TraceFile){.path = "testdata/calls/A.6-registered.pcap"}, 1, false,
               &(TraceOptions){0}, &sink);
    tracker_free(tracker);
    session_collector_free(collector);
    if (!phone || !input)
        abort();
}

static void check_results(const Result *results, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bool step_fails = false;
        for (size_t j = 0; j < results[i].step_count; j++)
            step_fails |= results[i].steps[j].verdict == VERDICT_FAIL;
        if (!results[i].summary || step_fails != (results[i].verdict == VERDICT_FAIL))
            abort();
    }
}

static void judge_phone(const RuleSet *rules, bool all_tests)
{
    const Model *model = rule_set_model(rules);
    JudgeOptions options = {
        .tests = model->tests, .test_count = model->test_count, .all_tests = all_tests};
    Judge *judge = judge_new(rules, &options);
    Arena arena = {0};
    if (model->test_count) {
        TestResults runs = judge_session(judge, phone, &arena);
        if (!runs.count)
            runs = judge_test_not_run(judge, phone, model->tests[0], &arena);
        check_results(runs.items, runs.count);
    } else {
        Results results = judge_call(judge, phone->calls[phone->call_count - 1], &arena);
        check_results(results.items, results.count);
    }
    arena_free(&arena);
    judge_free(judge);
}

static void show(const RuleSet *rules)
{
    const Model *model = rule_set_model(rules);
    Buffer text = {0};
    if (model->test_count || model->procedure_count)
        procedure_describe(model->test_count ? model->tests[0] : model->procedures[0], &text);
    rule_set_describe_markdown(rules, &text);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!phone)
        read_phone();
    Error error;
    RuleSet *rules = rule_set_of_text((Slice){(const char *)data, size}, &error);
    if (rules) {
        show(rules);
        judge_phone(rules, size % 2);
    }
    rule_set_free(rules);
    return 0;
}
