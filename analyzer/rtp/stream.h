/* The figures of the RTP from one port to another, in a fixed amount of state. */
#pragma once

#include "rtp/content.h"
#include "rtp/sequence.h"
#include "rtp/series.h"

/* docs/media.md states these with the thresholds that use them. */
#define HIGH_JITTER (25 * MILLISECOND)
enum { LOSS_STRETCH = 250 /* packets */ };

/* PAUSE_TIME or more without a packet. */
typedef struct {
    RtpPlace before, after;
    uint32_t lost;
    bool is_silence; /* the sender chose to send nothing while nobody spoke */
} RtpPause;

/* The loss within LOSS_STRETCH packets. */
typedef struct {
    RtpPlace first; /* the packet after the first that is missing */
    uint64_t start; /* how many packets were expected before it */
    uint32_t lost;
} RtpLoss;

/* A zeroed RtpStream has seen no packet. What each packet touches comes first. */
typedef struct {
    uint64_t packets; /* without copies */
    RtpPlace first, last;
    int64_t longest_step;      /* between two packets, pauses apart */
    double jitter, max_jitter; /* in nanoseconds */
    bool has_jitter;
    bool is_dense;     /* set by the owner: video */
    bool is_encrypted; /* set by the owner: SRTP */
    uint8_t clock;
    uint8_t pause_count;
    bool suppresses_silence;
    RtpSequence sequence;
    RtpContent content;
    RtpSeries series;

    uint64_t jittery_packets; /* that came while the jitter was HIGH_JITTER or more */
    RtpPlace first_jittery;
    uint64_t lost_in_pauses;
    RtpLoss stretch, worst_stretch; /* pauses apart */
    RtpPlace first_loss;            /* likewise */
    RtpPause pauses[PAUSE_LIMIT];   /* in no order */
} RtpStream;

void rtp_stream_add(RtpStream *stream, RtpPacket *packet, RtpFormat format);
/* After the last packet. */
void rtp_stream_finish(RtpStream *stream);
