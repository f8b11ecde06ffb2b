/* Time that never runs backwards, made from timestamps that may. A zeroed clock is ready. */
#pragma once

#include "session/tracker/limits.h"

/* A step further than this is a clock being set, or a wrong timestamp. */
#define CLOCK_STEP_FORWARD (24 * 3600 * SECOND)
#define CLOCK_STEP_BACK (20 * 3600 * SECOND)

typedef struct {
    int64_t elapsed;
    int64_t highest; /* the timestamp that `elapsed` stands for */
    int64_t latest;
    bool started;
} TraceClock;

static inline void trace_clock_set(TraceClock *clock, int64_t time)
{
    if (time == TIME_UNKNOWN)
        return;
    int64_t step = clock->started ? time - clock->highest : 0;
    /* Over such a step calls that are over close, and those in progress stay. */
    if (step > 0 && clock->elapsed < TIME_LIMIT)
        clock->elapsed += step > CLOCK_STEP_FORWARD ? LINGER_TIME + 1 : step;
    if (step >= 0 || step < -CLOCK_STEP_BACK)
        clock->highest = time;
    clock->latest = time;
    clock->started = true;
}

static inline int64_t trace_clock_latest(const TraceClock *clock)
{
    return clock->started ? clock->latest : TIME_UNKNOWN;
}
