/* Percentiles of delays. */
#include "report/summary/delays.h"

#include <stdlib.h>

#include "base/memory.h"

static uint64_t three_digits(int64_t nanoseconds)
{
    uint64_t milliseconds = ((uint64_t)nanoseconds + MILLISECOND / 2) / MILLISECOND;
    uint64_t unit = 1;
    while (milliseconds / unit >= 1000)
        unit *= 10;
    return (milliseconds + unit / 2) / unit * unit;
}

void delays_add(Delays *delays, int64_t nanoseconds)
{
    if (nanoseconds < 0 || nanoseconds > TIME_LIMIT)
        return;
    uint64_t value = three_digits(nanoseconds);
    size_t low = 0;
    for (size_t high = delays->bin_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (delays->bins[middle].milliseconds < value)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == delays->bin_count || delays->bins[low].milliseconds != value) {
        delays->bins =
            memory_grow(delays->bins, delays->bin_count, &delays->capacity, sizeof(DelayBin));
        memmove(delays->bins + low + 1, delays->bins + low,
                (delays->bin_count++ - low) * sizeof(DelayBin));
        delays->bins[low] = (DelayBin){value, 0};
    }
    delays->bins[low].count++;
    delays->count++;
}

int64_t delays_percentile(const Delays *delays, unsigned percent)
{
    uint64_t rank = (delays->count * percent + 99) / 100;
    uint64_t seen = 0;
    for (size_t i = 0; i < delays->bin_count; i++)
        if ((seen += delays->bins[i].count) >= rank)
            return (int64_t)delays->bins[i].milliseconds * MILLISECOND;
    return TIME_UNKNOWN;
}

void delays_free(Delays *delays)
{
    free(delays->bins);
    *delays = (Delays){0};
}
