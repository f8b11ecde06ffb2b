/* Judges a call again with every shortcut, for the tests that they change nothing. */
#pragma once

#include "base/buffer.h"
#include "judge/judge.h"

static inline void describe_differences(Buffer *out, const StepResult *step)
{
    buffer_printf(out, "step %s %d %s\n", step->id, step->verdict,
                  step->reason ? step->reason : "");
    for (size_t i = 0; i < step->check_count; i++) {
        const Check *check = &step->checks[i];
        if (check->verdict != VERDICT_PASS && check->verdict != VERDICT_NOT_APPLICABLE &&
            check->verdict != VERDICT_NOT_CHECKED)
            buffer_printf(out, "  %s %d line %u: %.*s, not %.*s\n", check->requirement->field,
                          check->verdict, check->line, SLICE_ARGS(check->found),
                          SLICE_ARGS(check->wanted));
    }
}

static inline void describe_results(Buffer *out, const Results *results)
{
    for (size_t at = 0; at < results->count; at++) {
        const Result *result = &results->items[at];
        buffer_printf(out, "%s %d %s %s\n", result->procedure ? result->procedure->id : "none",
                      result->verdict, result->summary, result->outcome.text);
        for (size_t i = 0; i < result->step_count; i++)
            describe_differences(out, &result->steps[i]);
        for (size_t i = 0; i < result->finding_count; i++)
            buffer_printf(out, "%s line %u\n", result->findings[i].text, result->findings[i].line);
    }
}

/* `full` was judged without a memory, and `brief` wants only differences. If they disagree, `both`
 * tells how. The call is judged twice, as a pattern gets its agendas only when it recurs. */
static inline bool shortcuts_agree(const Results *full, const Judge *brief, const Call *call,
                                   PatternMemory *memory, Buffer *both)
{
    buffer_add_string(both, "\n");
    describe_results(both, full);
    size_t half = both->length;
    bool agree = true;
    for (int round = 0; round < 2 && agree; round++) {
        Arena arena = {0};
        Results quick = judge_call(brief, call, memory, &arena);
        buffer_truncate(both, half);
        buffer_add_string(both, "\n");
        describe_results(both, &quick);
        arena_free(&arena);
        Slice text = buffer_slice(both);
        agree = slice_equal(slice_take(text, half), slice_skip(text, half));
    }
    return agree;
}
