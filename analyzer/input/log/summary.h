/* Logs that give only the start line of each message. */
#pragma once

#include "input/log/draft.h"

/* A zeroed Summaries is ready for use. */
typedef struct {
    uint32_t calls;
    bool answered, call_ended;
    Buffer text;
    LogLine lines[4];
} Summaries;

void summary_warn(InputSummary *input, uint32_t line);
/* Makes a cut message of a start line with "[CSeq: 1 INVITE]" after it, and gives it a made-up
 * Call-ID. False for any other draft. The message is valid until the next call. */
bool summary_message(Summaries *summaries, const Draft *draft, WireMessage *message);
