#include "input/log/log_reader.h"

#include <stdlib.h>

#include "base/memory.h"
#include "input/log/decoder.h"
#include "input/log/limits.h"

struct LogReader {
    Decoder decoder;
    Line line;
    bool has_line;
    Buffer text;
    LogLine lines[LOG_MESSAGE_LINE_LIMIT];
};

LogReader *log_reader_new(LogSource *source, void *context, InputSummary *input)
{
    LogReader *reader = memory_zeroed(1, sizeof(*reader));
    input->is_log = true;
    decoder_open(&reader->decoder, source, context, input);
    reader->has_line = decoder_next(&reader->decoder, &reader->line);
    return reader;
}

static bool is_start_line(Slice text)
{
    return slice_starts(text, SLICE("SIP/2.0 ")) || slice_ends(text, SLICE(" SIP/2.0"));
}

bool log_reader_next(LogReader *reader, WireMessage *message)
{
    while (reader->has_line && !is_start_line(reader->line.text))
        reader->has_line = decoder_next(&reader->decoder, &reader->line);
    if (!reader->has_line)
        return false;
    buffer_truncate(&reader->text, 0);
    uint32_t count = 0;
    for (int empty = 0; reader->has_line && count < LOG_MESSAGE_LINE_LIMIT;) {
        Slice text = reader->line.text;
        if ((count && is_start_line(text)) || (empty && char_at(text, 1) != '='))
            break;
        empty += text.length == 0;
        buffer_printf(&reader->text, "%.*s\r\n", SLICE_ARGS(text));
        reader->lines[count++] = (LogLine){.number = reader->line.number};
        reader->has_line = decoder_next(&reader->decoder, &reader->line);
    }
    reader->decoder.input->format = "SIP text";
    *message = (WireMessage){.text = buffer_slice(&reader->text),
                             .input = reader->decoder.input,
                             .frame = reader->lines[0].number,
                             .time = TIME_UNKNOWN,
                             .flags = WIRE_FROM_LOG,
                             .log_lines = reader->lines,
                             .log_line_count = count};
    return true;
}

void log_reader_free(LogReader *reader)
{
    if (!reader)
        return;
    decoder_close(&reader->decoder);
    buffer_free(&reader->text);
    free(reader);
}
