/* Percentiles of delays. Values keep three digits, so memory has a bound however many there are. */
#pragma once

#include "base/wire.h"

typedef struct {
    uint64_t milliseconds, count;
} DelayBin;

/* A zeroed Delays is empty. */
typedef struct {
    DelayBin *bins; /* rising */
    size_t bin_count, capacity;
    uint64_t count;
} Delays;

/* An unknown or negative delay is left out. */
void delays_add(Delays *delays, int64_t nanoseconds);
/* By nearest rank; TIME_UNKNOWN if there are none. */
int64_t delays_percentile(const Delays *delays, unsigned percent);
void delays_free(Delays *delays);
