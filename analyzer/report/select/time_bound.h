/* The time of --since or --until, as a person writes it. */
#pragma once

#include "base/wire.h"

typedef struct {
    bool given;
    bool dated;   /* else `time` is a time of day */
    int64_t time; /* nanoseconds, UTC */
} TimeBound;

/* ISO 8601: a date, a time or both. Seconds and the zone are optional; no zone is UTC. A date
 * alone is the start of that day, or with `is_end` its last moment. */
bool time_bound_parse(Slice text, bool is_end, TimeBound *bound);
/* False if the time lacks what the bounds need: a date, or any value. */
bool time_bounds_apply(const TimeBound *since, const TimeBound *until, int64_t time, bool undated);
bool time_bounds_hold(const TimeBound *since, const TimeBound *until, int64_t time);
