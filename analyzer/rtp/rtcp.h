/* What one side says in RTCP: sender and receiver reports (RFC 3550 6.4), and the VoIP metrics of
 * extended reports (RFC 3611 4.7). */
#pragma once

#include "rtp/limits.h"
#include "rtp/packet.h"

/* The last word on one source that this side receives. */
typedef struct {
    uint32_t ssrc;
    RtpPlace place; /* of the report block; frame 0 if there are only metrics */
    uint32_t lost;  /* in all; a negative count, which copies cause, is 0 */
    uint32_t highest;
    RtpPlace before_growth, growth; /* the last two reports between which `highest` grew */
    uint32_t jitter;                /* in timestamp units */
    RtpPlace metrics_place;
    uint8_t loss_rate, discard_rate, burst_density; /* in 256ths */
    uint16_t round_trip_ms, end_system_delay_ms;
} RtcpReception;

/* Zeroed, it has seen no packet. */
typedef struct {
    uint64_t packets;
    RtpPlace last;
    RtpPlace sender_report; /* the last */
    uint32_t sent;          /* RTP packets, by that report */
    uint32_t reception_count;
    RtcpReception receptions[SOURCE_LIMIT]; /* the latest first */
} RtcpReports;

/* Of SRTCP, only that it came is noted. A packet whose lengths do not add up is read up to there.
 */
void rtcp_add(RtcpReports *reports, const WireMessage *datagram, bool is_encrypted);
