/* Packets and loss over time, in a fixed number of samples that widen as the stream goes on. */
#pragma once

#include "rtp/limits.h"

typedef struct {
    uint32_t packets, lost;
} RtpSample;

/* A zeroed RtpSeries is empty. Times count from the stream's first packet. */
typedef struct {
    int64_t end; /* of the last sample */
    uint32_t count;
    uint32_t doublings;
    RtpSample samples[SAMPLE_LIMIT];
} RtpSeries;

static inline int64_t rtp_series_width(const RtpSeries *series)
{
    return (250 * MILLISECOND) << series->doublings;
}

/* Makes the last sample the one that covers `time`. */
void rtp_series_extend(RtpSeries *series, int64_t time);

/* A packet from the past counts in the last sample. */
static inline void rtp_series_add(RtpSeries *series, int64_t time)
{
    if (time >= series->end)
        rtp_series_extend(series, time);
    series->samples[series->count - 1].packets++;
}

/* Spreads the loss over the samples from `since` on; -1 takes back the latest. */
void rtp_series_lose(RtpSeries *series, int64_t since, int32_t lost);
