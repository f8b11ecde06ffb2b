#include "base/input_summary.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"

InputSummary *input_new(const char *path)
{
    InputSummary *input = memory_zeroed(1, sizeof(*input));
    input->path = arena_string(&input->arena, slice_of(path));
    return input;
}

void input_warn(InputSummary *input, uint64_t frame, const char *format, ...)
{
    for (size_t i = 0; i < input->pending_count; i++) {
        if (input->pending[i].reason == format) {
            input->pending[i].count++;
            return;
        }
    }
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(&input->arena, format, arguments);
    va_end(arguments);
    *ARENA_APPEND(&input->arena, input->pending, input->pending_count) =
        (PendingWarning){.reason = format, .text = text, .first_frame = frame, .count = 1};
}

void input_add_warning(InputSummary *input, Slice sentence)
{
    const char *copy = arena_string(&input->arena, sentence);
    *ARENA_APPEND(&input->arena, input->warnings, input->warning_count) = copy;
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
        Buffer sentence = {0};
        if (warning->first_frame)
            buffer_printf(&sentence, "%s %" PRIu64 ": ", input->is_log ? "line" : "frame",
                          warning->first_frame);
        buffer_add_string(&sentence, warning->text);
        if (warning->count > 1)
            buffer_printf(&sentence, " (and %" PRIu64 " more like it)", warning->count - 1);
        input_add_warning(input, buffer_slice(&sentence));
        buffer_free(&sentence);
    }
    input->pending_count = 0;
}

void input_free(InputSummary *input)
{
    if (input)
        arena_free(&input->arena);
    free(input);
}
