#include "log/read_log.h"

static Log last;
static Buffer edited;

/* Gives few bytes at a time, as a pipe may. */
static size_t read_slice(void *context, char *into, size_t size)
{
    Slice *rest = context;
    Slice piece = slice_take(*rest, size < 1001 ? size : 1001);
    memcpy(into, piece.data, piece.length);
    *rest = slice_skip(*rest, piece.length);
    return piece.length;
}

const Log *read_log_bytes(Slice bytes)
{
    input_free(last.input);
    last = (Log){.input = input_new("test.log")};
    Arena *arena = &last.input->arena;
    LogReader *reader = log_reader_new(read_slice, &bytes, last.input);
    for (Record record; log_reader_next(reader, &record);) {
        if (record.kind == RECORD_PACKET) {
            record.packet.data = (const uint8_t *)arena_string(
                arena, (Slice){(const char *)record.packet.data, record.packet.length});
            *ARENA_APPEND(arena, last.packets, last.packet_count) = record.packet;
            continue;
        }
        WireMessage message = record.message;
        LogLine *lines = ARENA_NEW(arena, LogLine, message.log_line_count);
        memcpy(lines, message.log_lines, message.log_line_count * sizeof(*lines));
        message.log_lines = lines;
        message.text.data = arena_string(arena, message.text);
        *ARENA_APPEND(arena, last.messages, last.count) = message;
    }
    log_reader_free(reader);
    input_finish(last.input);
    return &last;
}

const Log *read_log(const char *text)
{
    return read_log_bytes(slice_of(text));
}

const WireMessage *read_one(const char *text)
{
    const Log *log = read_log(text);
    cr_assert_eq(log->count, 1, "%zu messages in:\n%s", log->count, text);
    return &log->messages[0];
}

const char *replaced(const char *text, const char *old, const char *new)
{
    const char *at = strstr(text, old);
    cr_assert_not_null(at, "no %s", old);
    Buffer result = {0};
    buffer_printf(&result, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
    buffer_free(&edited);
    edited = result;
    return edited.data;
}

bool has_warning(const Log *log, const char *part)
{
    for (size_t i = 0; i < log->input->warning_count; i++)
        if (strstr(log->input->warnings[i], part))
            return true;
    return false;
}

uint32_t line_flags(const WireMessage *message, const char *start)
{
    Slice rest = message->text;
    for (uint32_t i = 0; i < message->log_line_count; i++)
        if (slice_starts(slice_next_line(&rest), slice_of(start)))
            return message->log_lines[i].flags;
    cr_assert_fail("no line %s in:\n%s", start, message->text.data);
    return 0;
}

void forget_log(void)
{
    input_free(last.input);
    last = (Log){0};
    buffer_free(&edited);
}
