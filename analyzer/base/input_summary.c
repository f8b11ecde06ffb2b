/* Keeps the summary of one input, and counts its warnings by their reason. */
#include "base/input_summary.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"

InputSummary *input_new(const char *path)
{
    InputSummary *input = memory_zeroed(1, sizeof(*input));
    input->path = arena_string(&input->arena, slice_of(path));
    return input;
}

__attribute__((format(printf, 3, 0))) static const PendingWarning *
count_warning(InputSummary *input, uint64_t frame, const char *format, va_list arguments)
{
    for (size_t i = 0; i < input->pending_count; i++) {
        if (input->pending[i].reason == format) {
            input->pending[i].count++;
            return &input->pending[i];
        }
    }
    const char *text = arena_vprintf(&input->arena, format, arguments);
    if (frame)
        text = arena_printf(&input->arena, "%s %" PRIu64 ": %s", input->is_log ? "line" : "frame",
                            frame, text);
    PendingWarning *warning = ARENA_APPEND(&input->arena, input->pending, input->pending_count);
    *warning = (PendingWarning){.reason = format, .text = text, .count = 1};
    return warning;
}

void input_warn(InputSummary *input, uint64_t frame, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    count_warning(input, frame, format, arguments);
    va_end(arguments);
}

void input_incomplete(InputSummary *input, uint64_t frame, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const PendingWarning *warning = count_warning(input, frame, format, arguments);
    va_end(arguments);
    if (!input->incomplete)
        input->incomplete = warning->text;
}

void input_add_warning(InputSummary *input, Slice sentence)
{
    const char *copy = arena_string(&input->arena, sentence);
    *ARENA_APPEND(&input->arena, input->warnings, input->warning_count) = copy;
}

void input_add_note(InputSummary *input, Slice sentence)
{
    const char *copy = arena_string(&input->arena, sentence);
    *ARENA_APPEND(&input->arena, input->notes, input->note_count) = copy;
}

void input_fail(InputSummary *input, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!input->error)
        input->error = arena_vprintf(&input->arena, format, arguments);
    va_end(arguments);
}

void input_finish(InputSummary *input)
{
    for (size_t i = 0; i < input->pending_count; i++) {
        const PendingWarning *warning = &input->pending[i];
        const char *sentence = warning->text;
        if (warning->count > 1)
            sentence = arena_printf(&input->arena, "%s (and %" PRIu64 " more like it)", sentence,
                                    warning->count - 1);
        *ARENA_APPEND(&input->arena, input->warnings, input->warning_count) = sentence;
    }
    input->pending_count = 0;
}

void input_free(InputSummary *input)
{
    if (input)
        arena_free(&input->arena);
    free(input);
}
