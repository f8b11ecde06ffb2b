#include "judge/scenario.h"

#include <criterion/criterion.h>

#include "base/buffer.h"
#include "judge/eval/evaluator.h"
#include "run/assess.h"
#include "run/trace.h"
#include "session/tracker/tracker.h"
#include "sip/message.h"

static RuleSet *rules;
static Arena arena;
static InputSummary input = {.path = "example"};

const RuleSet *scenario_rules(void)
{
    Error error;
    if (!rules)
        rules = rule_set_load(NULL, 0, &error);
    cr_assert_not_null(rules, "%s", error.text);
    return rules;
}

Arena *scenario_arena(void)
{
    return &arena;
}

void scenario_reset(void)
{
    arena_reset(&arena);
}

static Slice copy_of(Slice text)
{
    return (Slice){arena_string(&arena, text), text.length};
}

static void take_message(void *context, const WireMessage *message)
{
    Scenario *scenario = context;
    cr_assert_lt(scenario->count, SCENARIO_MESSAGES);
    WireMessage *copy = &scenario->messages[scenario->count++];
    *copy = *message;
    copy->text = copy_of(message->text);
    copy->input = &input;
}

static void free_inputs(void *context, InputSummary *const *inputs, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++) {
        cr_assert_null(inputs[i]->error, "%s: %s", inputs[i]->path, inputs[i]->error);
        input_free(inputs[i]);
    }
}

static void keep_inputs(void *context, InputSummary *const *inputs, size_t count)
{
    (void)context;
    (void)inputs;
    (void)count;
    arena_free(&input.arena);
    input = (InputSummary){.path = "example"};
}

void scenario_set_text(WireMessage *message, Slice text, bool fit_length)
{
    Slice length = slice_find(text, SLICE("\r\nContent-Length: "));
    Slice body = slice_find(text, SLICE("\r\n\r\n"));
    if (fit_length && length.data && body.data) {
        Slice rest = slice_find(slice_skip(length, 2), SLICE("\r\n"));
        text = slice_of(arena_printf(&arena, "%.*s\r\nContent-Length: %zu",
                                     (int)(length.data - text.data), text.data, body.length - 4));
        char *whole = arena_alloc(&arena, text.length + rest.length);
        memcpy(mempcpy(whole, text.data, text.length), rest.data, rest.length);
        message->text = (Slice){whole, text.length + rest.length};
    } else {
        message->text = copy_of(text);
    }
}

static bool is_meant(const WireMessage *wire, Slice where)
{
    SipParser parser = {.arena = &arena};
    const SipMessage *message = sip_message_parse(&parser, wire);
    uint64_t status = 0;
    Slice method = where;
    if (slice_to_u64(slice_cut(&method, '/'), &status))
        return message->status == status &&
               (!method.data || slice_equal(method, message->method_name));
    return !message->status && slice_equal(where, message->method_name);
}

static size_t locate(const Scenario *scenario, Slice where)
{
    uint64_t nth = 1;
    Slice number = where;
    Slice name = slice_cut(&number, '#');
    slice_to_u64(number, &nth);
    for (size_t i = 0; i < scenario->count; i++)
        if (is_meant(&scenario->messages[i], name) && --nth == 0)
            return i;
    cr_assert(slice_equal(where, SLICE("$")), "there is no %.*s", SLICE_ARGS(where));
    return scenario->count - 1;
}

static void add_unescaped(Buffer *out, Slice text)
{
    for (size_t i = 0; i < text.length; i++)
        buffer_add(out, text.data[i] == '~' ? SLICE("\r\n") : slice_take(slice_skip(text, i), 1));
}

static void replace(Buffer *out, Slice text, Slice command, Slice arrow)
{
    Buffer old = {0};
    add_unescaped(&old, slice_take(command, command.length - arrow.length));
    for (Slice at; (at = slice_find(text, buffer_slice(&old))).data;
         text = slice_skip(at, old.length)) {
        buffer_add(out, slice_take(text, text.length - at.length));
        add_unescaped(out, slice_skip(arrow, strlen(" => ")));
    }
    buffer_add(out, text);
    buffer_free(&old);
}

static void delete_lines(Buffer *out, Slice text, Slice start)
{
    while (text.length) {
        Slice line = slice_cut(&text, '\n');
        if (!slice_starts(line, start))
            buffer_add(out, (Slice){line.data, line.length + (text.data != NULL)});
    }
}

/* Returns whether the text changed. */
static bool edit(WireMessage *message, Slice command)
{
    Buffer out = {0};
    Slice text = message->text;
    Slice body = slice_find(text, SLICE("\r\n\r\n"));
    Slice arrow = slice_find(command, SLICE(" =>"));
    if (arrow.data) {
        replace(&out, text, command, arrow);
    } else if (command.data[0] == '-') {
        delete_lines(&out, text, slice_skip(command, 1));
    } else if (command.data[0] == '+') {
        buffer_printf(&out, "%.*s\r\n%.*s", SLICE_ARGS(slice_take(text, text.length - body.length)),
                      SLICE_ARGS(slice_skip(command, 1)));
        buffer_add(&out, body);
    } else if (command.data[0] == '>') {
        buffer_add(&out, text);
        add_unescaped(&out, slice_skip(command, 1));
        buffer_add_string(&out, "\r\n");
    } else {
        cr_assert(slice_equal(command, SLICE("no body")), "%.*s", SLICE_ARGS(command));
        delete_lines(&out, slice_take(text, text.length - body.length + 4), SLICE("Content-Type"));
    }
    bool changed = !slice_equal(buffer_slice(&out), text);
    scenario_set_text(message, buffer_slice(&out),
                      !slice_find(command, SLICE("Content-Length")).data);
    buffer_free(&out);
    return changed;
}

static void insert(Scenario *scenario, size_t at, WireMessage message)
{
    cr_assert_lt(scenario->count, SCENARIO_MESSAGES);
    memmove(&scenario->messages[at + 1], &scenario->messages[at],
            (scenario->count++ - at) * sizeof(message));
    scenario->messages[at] = message;
}

static void insert_after(Scenario *scenario, size_t at, WireMessage message, int64_t delay)
{
    message.time = scenario->messages[at].time + delay;
    insert(scenario, at + 1, message);
    for (size_t i = at + 2; i < scenario->count; i++)
        scenario->messages[i].time += delay;
}

static void drop(Scenario *scenario, size_t at)
{
    memmove(&scenario->messages[at], &scenario->messages[at + 1],
            (--scenario->count - at) * sizeof(WireMessage));
}

static void mask(WireMessage *message, Slice needle)
{
    LogLine *lines = ARENA_NEW(&arena, LogLine, 200);
    message->log_line_count = 0;
    for (Slice rest = message->text; rest.length;)
        lines[message->log_line_count++].flags =
            slice_find(slice_next_line(&rest), needle).data ? LOG_LINE_MASKED : 0;
    message->log_lines = lines;
    message->flags |= WIRE_FROM_LOG | WIRE_MASKED;
}

static void apply_at(Scenario *scenario, size_t at, Slice command)
{
    WireMessage *message = &scenario->messages[at];
    WireMessage copy = *message;
    if (slice_equal(command, SLICE("drop"))) {
        drop(scenario, at);
    } else if (slice_equal(command, SLICE("end"))) {
        scenario->count = at + 1;
    } else if (slice_equal(command, SLICE("repeat"))) {
        for (size_t i = 0; i < 6; i++)
            insert_after(scenario, at + i, copy, (500 * MILLISECOND) << i);
    } else if (slice_equal(command, SLICE("again"))) {
        insert_after(scenario, scenario->count - 1, copy, SECOND);
    } else if (slice_equal(command, SLICE("tcp"))) {
        message->transport = TRANSPORT_TCP;
    } else if (slice_equal(command, SLICE("export"))) {
        message->flags |= WIRE_EXPORTED;
    } else if (slice_equal(command, SLICE("esp"))) {
        message->flags |= WIRE_IN_ESP;
    } else if (slice_starts(command, SLICE("after "))) {
        size_t target = locate(scenario, slice_skip(command, strlen("after ")));
        insert_after(scenario, target, copy, MILLISECOND);
        drop(scenario, at + (target < at));
    } else if (slice_starts(command, SLICE("cut "))) {
        message->text.length -=
            slice_find(message->text, slice_skip(command, strlen("cut "))).length;
        message->flags |= WIRE_CUT;
    } else if (slice_starts(command, SLICE("mask "))) {
        mask(message, slice_skip(command, strlen("mask ")));
    } else {
        cr_assert(edit(message, command), "'%.*s' changes nothing", SLICE_ARGS(command));
    }
}

static void declare(Scenario *scenario, Slice value)
{
    Slice name = slice_cut(&value, '=');
    for (const char *const *known = rule_set_capabilities(rules); *known; known++)
        if (slice_equal(name, slice_of(*known)))
            scenario->capabilities[scenario->options.capability_count++] =
                (Capability){*known, slice_equal(value, SLICE("yes"))};
    scenario->options.capabilities = scenario->capabilities;
}

static void set_option(Scenario *scenario, Slice argument)
{
    static const char *const profiles[] = {"ir92", "ir94"};
    Slice word = slice_next_word(&argument);
    JudgeOptions *options = &scenario->options;
    if (slice_equal(word, SLICE("set"))) {
        while (argument.length)
            declare(scenario, slice_next_word(&argument));
    } else if (slice_equal(word, SLICE("procedure"))) {
        options->procedure = rule_set_find(rules, arena_string(&arena, slice_trim(argument)));
    } else if (slice_equal(word, SLICE("no"))) {
        scenario->no_procedures = true;
    } else if (slice_equal(word, SLICE("profiles"))) {
        options->profiles = profiles;
        options->profile_count = COUNT_OF(profiles);
    } else if (slice_equal(word, SLICE("log"))) {
        for (WireMessage *message = scenario->messages;
             message < scenario->messages + scenario->count; message++)
            *message = (WireMessage){.text = message->text,
                                     .input = &input,
                                     .time = message->time,
                                     .flags = WIRE_FROM_LOG};
    } else {
        cr_assert(slice_equal(word, SLICE("simulator")), "%.*s", SLICE_ARGS(word));
        options->simulator = true;
    }
}

static void apply(Scenario *scenario, Slice line)
{
    Slice command = line;
    Slice where = slice_cut(&command, ':');
    if (!command.data) {
        set_option(scenario, line);
    } else if (slice_equal(where, SLICE("*"))) {
        bool changed = false;
        for (size_t i = 0; i < scenario->count; i++)
            changed |= edit(&scenario->messages[i], slice_skip(command, 1));
        cr_assert(changed, "'%.*s' changes nothing", SLICE_ARGS(line));
    } else {
        apply_at(scenario, locate(scenario, where), slice_skip(command, 1));
    }
}

Scenario *scenario_new(const char *example, const char *script)
{
    scenario_rules();
    Scenario *scenario = ARENA_NEW(&arena, Scenario, 1);
    TraceFile file = {arena_printf(&arena, SOURCE_ROOT "/testdata/calls/%s.pcap", example), false};
    trace_read(&file, 1, false, &(TraceOptions){0},
               &(TraceSink){.context = scenario, .message = take_message, .end = free_inputs});
    for (Slice rest = slice_of(script); rest.length;)
        apply(scenario, slice_cut(&rest, '\n'));
    for (size_t i = 0; i < scenario->count; i++)
        scenario->messages[i].frame = i + 1;
    return scenario;
}

static const WireMessage *lasting(const WireMessage *messages, size_t count)
{
    WireMessage *copies = ARENA_NEW(&arena, WireMessage, count);
    for (size_t i = 0; i < count; i++) {
        copies[i] = messages[i];
        copies[i].text = copy_of(messages[i].text);
    }
    return copies;
}

static void judge_closed(void *context, ClosedCall *closed)
{
    Scenario *scenario = context;
    Call call = closed->call;
    call.call_id = copy_of(call.call_id);
    call.messages = lasting(call.messages, call.message_count);
    Judge *judge = judge_new(rules, &scenario->options);
    EvalSettings *settings = (EvalSettings *)judge_settings(judge);
    Model model = *settings->model;
    model.procedure_count = scenario->no_procedures ? 0 : model.procedure_count;
    settings->model = &model;
    Results results = assess_call(judge, &call, &arena);
    for (size_t i = 0; i < results.count && scenario->result_count < SCENARIO_RESULTS; i++)
        scenario->results[scenario->result_count++] = results.items[i];
    judge_free(judge);
    closed_call_free(closed);
}

void scenario_judge(Scenario *scenario)
{
    scenario->result_count = 0;
    Tracker *tracker = tracker_new(&(CallSink){scenario, judge_closed, keep_inputs}, SIZE_MAX / 2);
    TraceSink sink = tracker_sink(tracker);
    InputSummary *inputs[] = {&input};
    for (size_t i = 0; i < scenario->count; i++)
        sink.message(tracker, &scenario->messages[i]);
    sink.end(tracker, inputs, 1);
    tracker_free(tracker);
}

const Result *judge_example(const char *example, const char *script, const char *procedure)
{
    Scenario *scenario = scenario_new(example, script);
    scenario_judge(scenario);
    for (const Result *result = scenario->results;
         result < scenario->results + scenario->result_count; result++)
        if (procedure ? result->procedure && strcmp(result->procedure->id, procedure) == 0
                      : result->kind == KIND_CALL)
            return result;
    cr_assert_fail("%s has no result for %s after:\n%s", example,
                   procedure ? procedure : "its call", script);
    return NULL;
}

const StepResult *step_of(const Result *result, const char *id)
{
    for (size_t i = 0; i < result->step_count; i++)
        if (strcmp(result->steps[i].id, id) == 0)
            return &result->steps[i];
    cr_assert_fail("there is no step %s", id);
    return NULL;
}
