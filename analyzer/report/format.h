/* Times, counts and places, as every report writes them. What these append needs no escaping. */
#pragma once

#include "base/buffer.h"
#include "result/result.h"

/* Nanoseconds as "2.940", rounded to `decimals` places (0 to 9). */
void format_seconds(Buffer *out, int64_t nanoseconds, unsigned decimals);
/* "140 ms", "2.9 s", "3 min 20 s". */
void format_duration(Buffer *out, int64_t nanoseconds);
/* UTC as "2025-03-01T10:15:02.120Z", or only "10:15:02.120" if undated; nothing if unknown. */
void format_time(Buffer *out, int64_t time, bool undated);
/* "1 step", "2 steps". */
void format_count(Buffer *out, uint64_t count, const char *noun);
/* "ringing after 1.2 s, answered after 2.9 s, lasted 31.0 s", as far as known. */
void format_timings(Buffer *out, const Outcome *outcome);
/* "frame 3", "frame 3, line 38" or, in a log, its own "line 1207". `line` is 0 for the message. */
void format_place(Buffer *out, const ResultMessage *message, uint32_t line);
/* "frame 3" or "line 3", for the `frame` of an outcome or finding. */
void format_frame(Buffer *out, const Result *result, uint64_t frame);

/* Whether the text is a real day written as YYYY-MM-DD. */
bool date_is_valid(Slice text);

/* NULL for NO_MESSAGE. */
const ResultMessage *result_message(const Result *result, int index);
/* Line number `line`, from 1, without its end; absent if there is none. */
Slice message_line(const ResultMessage *message, uint32_t line);
