/* Tells new, late and copied packets apart by SSRC and sequence number, and counts what is lost. */
#pragma once

#include "rtp/limits.h"
#include "rtp/packet.h"

/* One numbering. A sender that jumps to other numbers under the same SSRC starts another. */
typedef struct {
    uint32_t ssrc;
    uint16_t highest;
    uint16_t span;      /* how many numbers up to `highest` are known; 0 for an unused source */
    uint32_t timestamp; /* of the packet that the jitter was last measured on */
    uint32_t burst;     /* the run of losses that is leaving the window */
    int64_t time;       /* of that packet, or TIME_UNKNOWN */
    int64_t heard;
    uint64_t missing[SEQUENCE_WINDOW / 64]; /* a ring, by sequence number */
} RtpSource;

/* A zeroed RtpSequence has seen no packet. */
typedef struct {
    uint32_t repeated;               /* copies since the last new packet */
    RtpSource sources[SOURCE_LIMIT]; /* that of the last packet comes first */
    uint64_t lost, reordered, copies;
    uint64_t bursts, longest_burst; /* whole only after rtp_sequence_finish() */
} RtpSequence;

typedef struct {
    enum { ARRIVAL_NEW, ARRIVAL_LATE, ARRIVAL_COPY } kind;
    int32_t lost; /* how many it shows to be missing; -1 if it was counted so itself */
} Arrival;

/* `dense` is for video, which may send a packet in each millisecond. */
Arrival rtp_sequence_add(RtpSequence *sequence, const RtpPacket *packet, bool dense);
void rtp_sequence_finish(RtpSequence *sequence);
bool rtp_sequence_has(const RtpSequence *sequence, uint32_t ssrc);
