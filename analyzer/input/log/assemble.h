/* Makes a message of a draft, and says what the log may have lost of it. */
#pragma once

#include "input/log/draft.h"

/* Keeps the last message. A zeroed Assembler is ready for use. */
typedef struct {
    LineList lines;
    Buffer text;
    LogLine *log_lines;
    size_t log_line_capacity;
    bool log_has_masks;
} Assembler;

/* Sets the text, the lines and the flags. The message is valid until the next call. */
void assemble(Assembler *assembler, const Draft *draft, InputSummary *input, WireMessage *message);
void assembler_free(Assembler *assembler);
