/* What one side sent on one m= line of a call, across changes of SSRC, address and codec. */
#pragma once

#include "base/wire.h"

/* A packet of the trace. Frame 0 is none. */
typedef struct {
    uint64_t frame;
    int64_t time;
} MediaPlace;

typedef struct {
    uint32_t packets, lost;
} MediaSample;

/* The receiver's VoIP metrics (RFC 3611 4.7). Rates are in 256ths. */
typedef struct {
    uint32_t loss_rate, discard_rate, burst_density;
    uint32_t round_trip_ms, end_system_delay_ms;
} MediaMetrics;

typedef struct MediaStream {
    const char *kind;             /* of the m= line: "audio", "video" */
    const char *sender;           /* "UE" or "SS"; with no UE "caller" or "callee" */
    const char *codec;            /* of most packets; NULL if there are none or no SDP names it */
    bool encrypted;               /* SRTP, so only the headers were read */
    Endpoint source, destination; /* of most packets; with none, those of the SDP */
    uint64_t packets;             /* without copies; 0 if only the other direction was seen */
    uint64_t lost, bursts, longest_burst, reordered, copies;
    int64_t max_jitter, longest_gap; /* nanoseconds, or TIME_UNKNOWN */
    MediaPlace first, last;
    uint32_t *bit_rates; /* in bit/s, rising */
    size_t bit_rate_count;
    const char *dtmf; /* NULL if none. It may be a PIN, so no text ever quotes it. */

    /* From RTCP. */
    bool has_reported_lost, has_reported_sent;
    uint64_t reported_lost, reported_sent;
    int64_t reported_jitter; /* nanoseconds, or TIME_UNKNOWN */
    MediaMetrics *metrics;   /* may be NULL */

    /* Sample i covers the `sample_time` from first.time + i * sample_time. */
    MediaSample *samples;
    size_t sample_count;
    int64_t sample_time;
} MediaStream;
