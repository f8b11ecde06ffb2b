/* Lengths of time as people write them. */
#pragma once

#include "base/arena.h"

/* "20s", "1.5 s", "500ms", "2min", "1h", or seconds alone; up to a year, in nanoseconds. */
bool time_text_read(Slice text, int64_t *time);
/* "20 s", "1.25 s": to the millisecond. */
const char *time_text(Arena *arena, int64_t time);
