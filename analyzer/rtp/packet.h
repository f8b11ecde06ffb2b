/* The header of an RTP packet (RFC 3550 5.1), and how RTCP is told from it. */
#pragma once

#include "base/wire.h"

enum { RTP_HEADER_SIZE = 12, RTCP_HEADER_SIZE = 8, RTP_TYPE_COUNT = 128 };

/* A packet of the trace. Frame 0 is none, and time 0 that of a capture without times. */
typedef struct {
    uint64_t frame;
    int64_t time;
} RtpPlace;

typedef struct {
    RtpPlace place;
    uint32_t ssrc, timestamp;
    uint16_t sequence;
    uint8_t type;
    bool marker;
    Slice payload; /* absent if the capture cut it or its lengths do not add up */
} RtpPacket;

static inline uint16_t rtp_u16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t rtp_u32(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static inline RtpPlace rtp_place(const WireMessage *datagram)
{
    return (RtpPlace){datagram->frame, datagram->time == TIME_UNKNOWN ? 0 : datagram->time};
}

/* RFC 5761 4: what would be payload types 64 to 95 is RTCP. Needs two bytes. */
static inline bool rtp_is_rtcp(Slice datagram)
{
    return ((uint8_t)datagram.data[1] & 0x60) == 0x40;
}

/* What lies between the CSRCs and the extension, and the padding; or absent. */
Slice rtp_inner_payload(Slice datagram);

static inline bool rtp_parse(const WireMessage *datagram, RtpPacket *packet)
{
    Slice text = datagram->text;
    const uint8_t *bytes = (const uint8_t *)text.data;
    if (text.length < RTP_HEADER_SIZE)
        return false;
    *packet = (RtpPacket){.place = rtp_place(datagram),
                          .ssrc = rtp_u32(bytes + 8),
                          .timestamp = rtp_u32(bytes + 4),
                          .sequence = rtp_u16(bytes + 2),
                          .type = bytes[1] & 0x7F,
                          .marker = bytes[1] >> 7};
    if (!(datagram->flags & WIRE_CUT))
        packet->payload = bytes[0] & 0x3F
                              ? rtp_inner_payload(text)
                              : (Slice){text.data + RTP_HEADER_SIZE, text.length - RTP_HEADER_SIZE};
    return true;
}
