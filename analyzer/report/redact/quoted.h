/* Replaces the values that checks quote. A value often stands without the name that would give it
 * away, so it may show no more than its line does. */
#pragma once

#include "report/redact/scrubber.h"
#include "result/result.h"

/* A message before and after redaction; both are absent if the check has none. */
typedef struct {
    Slice original, redacted;
} QuotedMessage;

/* Replaces `found` and `wanted` by strings of `arena`, and learns what the summary may quote. */
void scrub_check(Scrubber *scrubber, Check *check, QuotedMessage message, Arena *arena);
/* Whether nothing is left of the value on that line, which counts from 1. */
bool line_is_hidden(QuotedMessage message, uint32_t line);
