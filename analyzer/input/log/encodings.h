/* Converts a log to UTF-8. Its encoding may change on the way, where another program appended. */
#pragma once

#include <iconv.h>

#include "base/buffer.h"
#include "base/input_summary.h"

/* A zeroed Transcoder, once it has its input, is ready for use. */
typedef struct {
    InputSummary *input;
    const struct Encoding *wide; /* NULL in UTF-8; else the converter is open */
    iconv_t converter;
    bool started;
    bool in_line;
    uint64_t nuls; /* in the run that is being left out */
} Transcoder;

/* Moves the bytes of `raw` to `text`; until the file has ended, a few wait for those after them. */
void transcode(Transcoder *transcoder, Buffer *raw, bool ended, Buffer *text);
void transcoder_close(Transcoder *transcoder);
