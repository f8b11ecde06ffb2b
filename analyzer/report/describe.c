/* Phrases that several reports share. */
#include "report/describe.h"

#include "report/format.h"
#include "report/names.h"

const char *describe_verdict(Verdict verdict, Excuse excuse)
{
    if (verdict != VERDICT_FAIL)
        return verdict == VERDICT_PASS ? "PASS" : "INCONCLUSIVE";
    return excuse == EXCUSE_NONE ? "FAIL" : excuse == EXCUSE_WAIVED ? "WAIVED" : "KNOWN";
}

const char *describe_health(Health health)
{
    static const char *const WORDS[] = {[HEALTH_UNKNOWN] = "UNKNOWN",
                                        [HEALTH_OK] = "OK",
                                        [HEALTH_IMPAIRED] = "IMPAIRED",
                                        [HEALTH_NOT_CONNECTED] = "NOT CONNECTED",
                                        [HEALTH_FAILED] = "FAILED"};
    return WORDS[health];
}

const char *describe_status(int exit_status)
{
    static const char *const WORDS[] = {[EXIT_PASS] = "PASS",
                                        [EXIT_FAIL] = "FAIL",
                                        [EXIT_TROUBLE] = "ERROR",
                                        [EXIT_INCONCLUSIVE] = "INCONCLUSIVE"};
    return WORDS[exit_status];
}

void describe_kind(Buffer *out, const Result *result)
{
    bool directed = result->kind == KIND_CALL || result->kind == KIND_SMS;
    if (directed && result->direction != DIRECTION_UNKNOWN)
        buffer_add_string(out, result->direction == DIRECTION_ORIGINATING ? "MO " : "MT ");
    buffer_add_string(out, result->kind == KIND_SMS ? "SMS" : result_kind_name(result));
}

static void add_number_between(Buffer *out, const char *before, uint64_t number, const char *after)
{
    buffer_add_string(out, before);
    buffer_add_number(out, number);
    buffer_add_string(out, after);
}

void describe_start(Buffer *out, const Result *result)
{
    buffer_add_string(out, result->input);
    if (result->message_count) {
        buffer_add_char(out, ' ');
        format_place(out, result->messages, 0);
    }
}

void describe_health_totals(Buffer *out, const Run *run)
{
    static const Health ORDER[HEALTH_COUNT] = {HEALTH_FAILED, HEALTH_IMPAIRED, HEALTH_UNKNOWN,
                                               HEALTH_NOT_CONNECTED, HEALTH_OK};
    size_t start = out->length;
    for (size_t i = 0; i < HEALTH_COUNT; i++) {
        if (!run->health[ORDER[i]])
            continue;
        add_number_between(out, out->length > start ? ", " : "", run->health[ORDER[i]], " ");
        buffer_add_string(out, describe_health(ORDER[i]));
    }
}

void describe_totals(Buffer *out, const Run *run)
{
    format_count(out, run->passed + run->failed + run->inconclusive, "result");
    add_number_between(out, ": ", run->passed, " pass");
    add_number_between(out, ", ", run->failed, " fail");
    if (run->waived)
        add_number_between(out, " (", run->waived, run->known ? " waived, " : " waived)");
    if (run->known)
        add_number_between(out, run->waived ? "" : " (", run->known, " known)");
    add_number_between(out, ", ", run->inconclusive, " inconclusive");
    if (run->excused_doubts)
        add_number_between(out, " (", run->excused_doubts, " waived or known)");
    if (run->findings) {
        buffer_add_string(out, "; ");
        format_count(out, run->findings, "finding");
    }
}

void describe_field(Buffer *out, const char *procedure, Slice step, const char *field)
{
    buffer_add_string(out, procedure);
    buffer_add(out, SLICE(" step "));
    buffer_add(out, step);
    buffer_add(out, SLICE(": "));
    buffer_add_string(out, field);
}

void describe_fields(Buffer *out, const char *lead, const StepResult *step)
{
    enum { SHOWN = 4 };
    size_t count = 0;
    const char *shown[SHOWN];
    for (size_t i = 0; i < step->check_count; i++) {
        if (step->checks[i].verdict != step->verdict)
            continue;
        const char *field = step->checks[i].requirement->field;
        bool again = false;
        for (size_t j = 0; j < count && j < SHOWN; j++)
            again |= strcmp(shown[j], field) == 0;
        if (!again && count < SHOWN) {
            buffer_add_string(out, count ? ", " : lead);
            buffer_add_string(out, field);
            shown[count] = field;
        }
        count += !again;
    }
    if (count > SHOWN)
        buffer_printf(out, " and %zu more", count - SHOWN);
}

void describe_source(Buffer *out, const char *source, Mark mark)
{
    buffer_add_string(out, source);
    if (mark != MARK_SEEN)
        buffer_printf(out, " (%s)", MARK_TEXTS[mark]);
}

void describe_finding(Buffer *out, const Result *result, const Finding *finding)
{
    const ResultMessage *message = result_message(result, finding->message_index);
    if (message)
        format_place(out, message, finding->line);
    else if (finding->frame)
        format_frame(out, result, finding->frame);
    if (message || finding->frame)
        buffer_add(out, SLICE(": "));
    buffer_add_string(out, finding->text);
    buffer_add(out, SLICE(" ["));
    buffer_add_string(out, finding->id);
    if (finding->party == PARTY_UE || finding->party == PARTY_NETWORK) {
        buffer_add(out, SLICE(", "));
        buffer_add_string(out, PARTY_NAMES[finding->party]);
    }
    buffer_add(out, SLICE(", "));
    describe_source(out, finding->source, finding->mark);
    buffer_add_char(out, ']');
    if (finding->waiver) {
        buffer_add(out, SLICE(" waived: "));
        describe_waiver(out, finding->waiver);
    }
}

void describe_waiver(Buffer *out, const Waiver *waiver)
{
    buffer_add_string(out, waiver->reason);
    if (waiver->until)
        buffer_printf(out, " (until %s)", waiver->until);
}

void describe_blame(Buffer *out, const Result *result)
{
    const Outcome *outcome = &result->outcome;
    if (outcome->party == PARTY_NONE)
        return;
    if (outcome->party == PARTY_UNKNOWN)
        buffer_add_string(out, "the trace does not show who broke it");
    else
        buffer_printf(out, "broken by the %s", PARTY_NAMES[outcome->party]);
    if (outcome->frame) {
        buffer_add_string(out, "; first sign at ");
        format_frame(out, result, outcome->frame);
    }
}

Slice first_sentence(const char *text)
{
    Slice whole = slice_of(text);
    bool quoted = false;
    for (size_t i = 0; i + 1 < whole.length; i++) {
        quoted ^= text[i] == '"';
        if (!quoted && text[i] == '.' && text[i + 1] == ' ')
            return slice_take(whole, i + 1);
    }
    return whole;
}

void describe_cause(Buffer *out, const Outcome *outcome)
{
    buffer_add_string(out, outcome->cause);
    if (outcome->party == PARTY_UE || outcome->party == PARTY_NETWORK)
        buffer_printf(out, " (%s)", PARTY_NAMES[outcome->party]);
}

void describe_settings(Buffer *out, const RunSettings *settings)
{
    buffer_add_string(out, settings->simulator ? "simulator mode" : "live mode");
    for (size_t i = 0; i < settings->capability_count; i++)
        buffer_printf(out, ", %s=%s", settings->capabilities[i].name,
                      settings->capabilities[i].supported ? "yes" : "no");
    for (size_t i = 0; i < settings->profile_count; i++)
        buffer_printf(out, ", profile %s", settings->profiles[i]);
    for (size_t i = 0; i < settings->tolerance_count; i++)
        buffer_printf(out, ", tolerance %s", settings->tolerances[i]);
}

void describe_input(const InputSummary *input, ProblemHandler *handle, void *context)
{
    Buffer line = {0};
    buffer_printf(&line, "%s: ", input->path);
    size_t start = line.length;
    if (input->passed_over && (input->error || !input->warning_count)) {
        buffer_printf(&line, "passed over: %s", input->error ? input->error : "it is no trace");
        handle(context, PROBLEM_WARNING, buffer_slice(&line));
    } else if (input->error) {
        buffer_add_string(&line, input->error);
        handle(context, PROBLEM_ERROR, buffer_slice(&line));
    }
    for (size_t i = 0; i < input->warning_count; i++) {
        buffer_truncate(&line, start);
        buffer_add_string(&line, input->warnings[i]);
        handle(context, PROBLEM_WARNING, buffer_slice(&line));
    }
    buffer_free(&line);
}

void describe_unread(Buffer *out, const Run *run)
{
    uint64_t count = 0;
    for (size_t i = 0; i < run->input_count; i++) {
        const InputSummary *input = run->inputs[i];
        if (!input_is_complete(input) && !count++)
            buffer_printf(out, "%s: %s", input->path,
                          input_is_unreadable(input) ? input->error : input->incomplete);
    }
    if (count > 1) {
        buffer_add(out, SLICE(" (and "));
        format_count(out, count - 1, "more input");
        buffer_add_char(out, ')');
    }
    if (count)
        buffer_add(out, SLICE(". What was not read was not judged."));
}
