/* What went from one port to another during a call. */
#pragma once

#include "rtp/rtcp.h"
#include "rtp/stream.h"

typedef struct MediaFlow {
    Endpoint source, destination;
    const InputSummary *input; /* of its first RTP packet */
    RtpStream rtp;             /* may have no packets */
    RtcpReports rtcp; /* from the same side, so its report blocks are about the other direction */
} MediaFlow;

/* Packets with no pause between them, or only with silence. */
typedef struct {
    RtpPlace first, last;
    uint32_t lost_before; /* in the pause that it ends */
    const MediaFlow *flow;
} MediaRun;

enum { FLOW_RUN_LIMIT = PAUSE_LIMIT + 1 };

/* In order of time. Returns their number. */
size_t flow_runs(const MediaFlow *flow, MediaRun runs[FLOW_RUN_LIMIT]);
/* For how much of this time its packets came. */
int64_t flow_covers(const MediaFlow *flow, int64_t from, int64_t until);
/* How many packets of a payload type of AMR fit that framing. */
uint64_t flow_count_framed(const MediaFlow *flow, uint8_t type, bool octet_aligned);
