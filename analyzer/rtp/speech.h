/* The frames in a payload of AMR or AMR-WB (RFC 4867 4) or of EVS (TS 26.445 A.2). */
#pragma once

#include "rtp/format.h"
#include "rtp/limits.h"

/* A frame type is the codec's own number. For EVS, EVS_IO is added in the AMR-WB IO mode. */
enum { FRAME_LOST = 14, FRAME_NO_DATA = 15, EVS_IO = 16, FRAME_TYPE_COUNT = 32 };

/* A bit for each frame type. */
typedef uint32_t FrameTypes;

typedef struct {
    uint32_t offset; /* of its first bit in the payload */
    uint16_t bits;
    uint8_t type;
    bool damaged;
    bool first_bit_last; /* as in the compact format of the IO mode */
} SpeechFrame;

typedef struct {
    size_t count;
    SpeechFrame frames[PACKET_FRAME_LIMIT];
} SpeechFrames;

/* 0 unless the table of contents accounts for exactly the payload. `octet_aligned` is for AMR. */
FrameTypes speech_split(Codec codec, bool octet_aligned, Slice payload, SpeechFrames *frames);
/* The types that carry speech, which SID and empty frames do not. */
FrameTypes speech_modes(Codec codec);
/* In bit/s. */
uint32_t speech_bit_rate(Codec codec, unsigned type);
