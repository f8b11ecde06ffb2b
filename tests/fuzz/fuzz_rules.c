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
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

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

typedef enum { PIECE_VALUE, PIECE_ATTRIBUTE, PIECE_LINE, PIECE_NONE } XmlPiece;

static Slice random_piece(Slice text, XmlPiece piece, unsigned *seed)
{
    Slice rest = slice_skip(text, (size_t)rand_r(seed) % text.length);
    if (piece == PIECE_LINE) {
        slice_cut(&rest, '\n');
        return slice_cut(&rest, '\n');
    }
    rest = slice_skip(slice_find(rest, SLICE("=\"")), 2);
    Slice value = slice_cut(&rest, '"');
    if (piece == PIECE_VALUE || !rest.data)
        return value;
    const char *start = value.data;
    while (start > text.data && *start != ' ')
        start -= 1;
    return (Slice){start, (size_t)(rest.data - start)};
}

/* Few changes of bytes get past the schema, so most changes drop, copy or replace a whole piece. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    XmlPiece piece = size ? (XmlPiece)(rand_r(&seed) % (PIECE_NONE + 1)) : PIECE_NONE;
    Slice text = {(const char *)data, size};
    Slice old = piece == PIECE_NONE ? NO_SLICE : random_piece(text, piece, &seed);
    if (!old.data)
        return LLVMFuzzerMutate(data, size, room);
    size_t at = (size_t)(old.data - text.data);
    Buffer changed = {0};
    buffer_add(&changed, slice_take(text, at));
    if (rand_r(&seed) % 4)
        buffer_add(&changed, random_piece(text, piece, &seed));
    bool keeps_old = piece != PIECE_VALUE && rand_r(&seed) % 2;
    buffer_add(&changed, slice_skip(text, keeps_old ? at : at + old.length));
    size = changed.length < room ? changed.length : room;
    memcpy(data, buffer_slice(&changed).data, size);
    buffer_free(&changed);
    return size;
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
