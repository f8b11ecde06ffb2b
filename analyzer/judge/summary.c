/* A result's verdict, and the one line that says why. */
#include "judge/summary.h"

#include "base/buffer.h"

enum { QUOTE_LIMIT = 60 };

typedef struct {
    const StepResult *failed, *inconclusive;
    size_t failed_steps, passed_ue_steps, unexercised, network_notes;
} Counts;

static Counts count_steps(const Result *result)
{
    Counts counts = {0};
    for (size_t i = 0; i < result->step_count; i++) {
        const StepResult *step = &result->steps[i];
        if (step->verdict == VERDICT_FAIL && !counts.failed_steps++)
            counts.failed = step;
        if (step->verdict == VERDICT_INCONCLUSIVE && !counts.inconclusive)
            counts.inconclusive = step;
        counts.passed_ue_steps += step->verdict == VERDICT_PASS && step->sender == PARTY_UE;
        counts.unexercised += step->unexercised;
        counts.network_notes += step->verdict == VERDICT_NOTE;
    }
    return counts;
}

static void add_count(Buffer *out, const char *before, size_t count, const char *one,
                      const char *many)
{
    if (!count)
        return;
    buffer_add_string(out, before);
    buffer_add_number(out, count);
    buffer_add_string(out, count == 1 ? one : many);
}

static void add_check(Buffer *out, const Check *check)
{
    const Requirement *requirement = check->requirement;
    Slice found = check->found;
    uint64_t number = 0;
    Slice quote = slice_take(slice_next_line(&found), QUOTE_LIMIT);
    if (!check->found.data)
        buffer_printf(out, "%s is missing", requirement->field);
    else if (slice_to_u64(quote, &number))
        buffer_printf(out, "%s is %.*s", requirement->field, SLICE_ARGS(quote));
    else if (!quote.length)
        buffer_printf(out, "%s is present", requirement->field);
    else
        buffer_printf(out, "%s is \"%.*s%s\"", requirement->field, SLICE_ARGS(quote),
                      quote.length < check->found.length ? "..." : "");
    if (strcmp(requirement->expected, "present") != 0)
        buffer_printf(out, " (expected: %s)", requirement->expected);
}

static void add_step(Buffer *out, const StepResult *step)
{
    buffer_printf(out, "step %s %s: ", step->id, step->message);
    size_t differences = 0;
    const Requirement *last = NULL; /* a row may differ for each payload */
    for (size_t i = 0; i < step->check_count; i++) {
        const Check *check = &step->checks[i];
        if (check->verdict != step->verdict || check->reason || check->requirement == last)
            continue;
        last = check->requirement;
        if (differences++)
            continue;
        buffer_add_string(out, step->sender == PARTY_UE ? "" : "the network's ");
        add_check(out, check);
    }
    if (differences)
        add_count(out, ", and ", differences - 1, " more field differs", " more fields differ");
    else
        buffer_add_string(out, step->reason);
}

void summarize(Result *result, Arena *arena)
{
    if (!result->procedure) {
        result->verdict = VERDICT_INCONCLUSIVE;
        result->summary = result->remark;
        result->remark = NULL;
        return;
    }
    Counts counts = count_steps(result);
    Buffer text = {0};
    if (counts.failed) {
        result->verdict = VERDICT_FAIL;
        add_step(&text, counts.failed);
        add_count(&text, "; ", counts.failed_steps - 1, " later step fails too",
                  " later steps fail too");
    } else if (counts.inconclusive) {
        result->verdict = VERDICT_INCONCLUSIVE;
        add_step(&text, counts.inconclusive);
    } else if (!counts.passed_ue_steps) {
        result->verdict = VERDICT_INCONCLUSIVE;
        buffer_add_string(&text, "no step of the UE could be judged");
    } else {
        result->verdict = VERDICT_PASS;
        add_count(&text, "", counts.passed_ue_steps, " step of the UE passes",
                  " steps of the UE pass");
        add_count(&text, "; the network differs from the table in ", counts.network_notes, " step",
                  " steps");
    }
    add_count(&text, "; ", counts.unexercised, " step was not exercised",
              " steps were not exercised");
    result->summary = arena_string(arena, buffer_slice(&text));
    buffer_free(&text);
}
