/* What must be known of a payload type to read its packets. */
#pragma once

#include "base/slice.h"

typedef enum {
    CODEC_UNKNOWN, /* no SDP names the payload type */
    CODEC_OTHER,
    CODEC_PCMU,
    CODEC_PCMA,
    CODEC_COMFORT_NOISE,
    CODEC_EVENT,  /* telephone-event */
    CODEC_REPAIR, /* retransmission and error correction, whose timestamps tell no time */
    CODEC_AMR,
    CODEC_AMR_WB,
    CODEC_EVS,
    CODEC_EVS_HEADER_FULL, /* hf-only=1 */
} Codec;

/* One byte, as there is one for each payload type of each announced port. Zero is unknown. */
typedef struct {
    uint8_t codec : 4;
    uint8_t clock : 4;
} RtpFormat;

/* From the name and the clock rate of an rtpmap line. */
RtpFormat rtp_format_named(Slice name, Slice rate);
/* RFC 3551 6. */
RtpFormat rtp_format_static(uint8_t type);
/* The nanoseconds of one timestamp unit; 0 if they are not known. */
double rtp_format_tick(RtpFormat format);

/* Not one that only goes beside the speech or the picture. */
static inline bool codec_is_main(Codec codec)
{
    return codec != CODEC_COMFORT_NOISE && codec != CODEC_EVENT && codec != CODEC_REPAIR;
}

static inline bool codec_has_modes(Codec codec)
{
    return codec >= CODEC_AMR;
}

static inline bool codec_is_evs(Codec codec)
{
    return codec >= CODEC_EVS;
}
