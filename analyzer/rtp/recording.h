/* Turns the packets of a stream into a file to listen to: WAV for G.711, and the storage formats of
 * RFC 4867 5 and TS 26.445 A.2.6 for AMR, AMR-WB and EVS. */
#pragma once

#include <stdio.h>

#include "base/arena.h"
#include "rtp/format.h"
#include "rtp/packet.h"

typedef struct RecordedPacket RecordedPacket;

/* Zeroed but for the codec, it is empty. */
typedef struct {
    Codec codec;
    Arena arena;
    RecordedPacket *packets;
    size_t count;
    uint32_t run; /* counts the times that the sender's clock was set anew */
    uint32_t ssrc, timestamp; /* of the last packet */
    int64_t time, position;
    int64_t sequence;
} Recording;

typedef struct {
    int64_t duration;
    uint64_t lost_frames; /* of 20 ms */
    uint64_t unreadable;  /* packets that were cut or malformed, and count as lost */
} RecordingSummary;

/* The same for codecs that share a file format; NULL if there is none. */
const char *recording_extension(Codec codec);
/* Packets of other codecs are passed too, as they tell silence from loss. */
void recording_add(Recording *recording, const RtpPacket *packet, Codec codec, bool octet_aligned);
RecordingSummary recording_write(Recording *recording, FILE *out);
void recording_free(Recording *recording);
