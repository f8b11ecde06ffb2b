/* The terminal report: each call with its health first, or a summary if they are many. */
#pragma once

#include "report/writer.h"

typedef struct {
    bool verbose, colour;
    unsigned width;       /* 0 if it goes to no terminal */
    bool warnings_beside; /* the reader sees standard error too, so they are not repeated */
} TerminalOptions;

Writer *terminal_writer_new(TerminalOptions options);
/* Whether it would show a message, a quoted value or a sentence of this result, if added next. */
bool terminal_needs_texts(Writer *writer, const Result *result);
