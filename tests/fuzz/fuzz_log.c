/* The text-log reader. Besides not crashing, it must keep the promises of a WireMessage. */
#include <stdlib.h>

#include "input/log/log_reader.h"

static size_t read_slice(void *context, char *into, size_t size)
{
    Slice *rest = context;
    Slice piece = slice_take(*rest, size);
    if (piece.length)
        memcpy(into, piece.data, piece.length);
    *rest = slice_skip(*rest, piece.length);
    return piece.length;
}

static bool is_sound(const WireMessage *message)
{
    uint32_t lines = 0;
    for (Slice rest = message->text; rest.length; lines++)
        slice_next_line(&rest);
    bool masked = false;
    for (uint32_t i = 0; i < message->log_line_count; i++)
        masked |= (message->log_lines[i].flags & LOG_LINE_MASKED) != 0;
    return lines == message->log_line_count && message->frame == message->log_lines[0].number &&
           masked == ((message->flags & WIRE_MASKED) != 0) && (message->flags & WIRE_FROM_LOG) &&
           slice_find(message->text, SLICE("\r\n\r\n")).data && message->input->format &&
           (message->time == TIME_UNKNOWN || (message->time >= 0 && message->time <= TIME_LIMIT));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Slice rest = {(const char *)data, size};
    log_looks_like_text(rest);
    InputSummary *input = input_new("fuzz");
    LogReader *reader = log_reader_new(read_slice, &rest, input);
    for (Record record; log_reader_next(reader, &record);)
        if (record.kind == RECORD_MESSAGE ? !is_sound(&record.message)
                                          : record.packet.length > record.packet.original_length)
            abort();
    log_reader_free(reader);
    input_finish(input);
    input_free(input);
    return 0;
}
