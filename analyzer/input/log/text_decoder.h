/* Bytes in any encoding, with any line ends and colour codes, to lines of UTF-8. */
#pragma once

#include <iconv.h>

#include "base/buffer.h"
#include "input/log/line.h"
#include "input/log/log_reader.h"

typedef struct {
    LogSource *source;
    void *context;
    InputSummary *input;
    iconv_t converter;
    size_t unit;  /* bytes in a code unit; the converter is open if there are several */
    Buffer raw;   /* read and not yet converted */
    Buffer text;  /* converted */
    size_t taken; /* of `text` */
    Buffer line;
    uint32_t number;
    char line_end;
    bool ended;
} TextDecoder;

/* Reads the start of the file. */
void text_decoder_open(TextDecoder *decoder, LogSource *source, void *context, InputSummary *input);
/* The text that is read but not yet taken. */
Slice text_decoder_ahead(const TextDecoder *decoder);
/* False at the end. The line is valid until the next call. */
bool text_decoder_next(TextDecoder *decoder, Line *line);
void text_decoder_close(TextDecoder *decoder);

/* A line without colour codes, byte-order marks and no-break spaces; it may lie in `scratch`. */
Slice line_without_markup(Slice text, Buffer *scratch);
