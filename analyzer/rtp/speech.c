/* Reads the tables of contents of AMR, AMR-WB and EVS. */
#include "rtp/speech.h"

enum { RESERVED = -1, FRAMES_IN_A_SECOND = 50, EVS_SID = 12, WIDE_SID = 9 };

/* The bits of each frame type: TS 26.101 table 1a, TS 26.201 table 2, TS 26.445 table A.4. */
static const int16_t narrow_bits[16] = {95,       103,      118, 134,      148,      159,
                                        204,      244,      39,  RESERVED, RESERVED, RESERVED,
                                        RESERVED, RESERVED, 0,   0};
static const int16_t wide_bits[16] = {132, 177, 253,      285,      317,      365,      397, 461,
                                      477, 40,  RESERVED, RESERVED, RESERVED, RESERVED, 0,   0};
static const int16_t primary_bits[16] = {56,  144,  160,  192,  264, 328,      488, 640,
                                         960, 1280, 1920, 2560, 48,  RESERVED, 0,   0};

/* TS 26.445 table A.1: the payload sizes that mean the compact format, and their type plus one. */
static const uint8_t compact_types[321] = {
    [6] = 1 + EVS_SID, [7] = 1,           [18] = 2,          [20] = 3,          [24] = 4,
    [33] = 5,          [41] = 6,          [61] = 7,          [80] = 8,          [120] = 9,
    [160] = 10,        [240] = 11,        [320] = 12,        [17] = EVS_IO + 1, [23] = EVS_IO + 2,
    [32] = EVS_IO + 3, [36] = EVS_IO + 4, [40] = EVS_IO + 5, [46] = EVS_IO + 6, [50] = EVS_IO + 7,
    [58] = EVS_IO + 8, [60] = EVS_IO + 9,
};

static int bits_of(Codec codec, unsigned type)
{
    if (codec == CODEC_AMR)
        return narrow_bits[type % 16];
    return (codec == CODEC_AMR_WB || type >= EVS_IO ? wide_bits : primary_bits)[type % 16];
}

static bool add_frame(SpeechFrames *frames, Codec codec, unsigned type, bool damaged)
{
    int bits = bits_of(codec, type);
    if (bits == RESERVED || frames->count == PACKET_FRAME_LIMIT)
        return false;
    frames->frames[frames->count++] =
        (SpeechFrame){.bits = (uint16_t)bits, .type = (uint8_t)type, .damaged = damaged};
    return true;
}

/* Lays the frames out from bit `*at`, which then is their end. */
static FrameTypes place_frames(SpeechFrames *frames, size_t *at, bool octet_aligned)
{
    FrameTypes types = 0;
    for (SpeechFrame *frame = frames->frames; frame < frames->frames + frames->count; frame++) {
        frame->offset = (uint32_t)*at;
        *at += octet_aligned ? (frame->bits + 7U) & ~7U : frame->bits;
        types |= 1U << frame->type;
    }
    return types;
}

static unsigned six_bits(Slice payload, size_t at)
{
    const uint8_t *bytes = (const uint8_t *)payload.data + at / 8;
    unsigned both = (unsigned)bytes[0] << 8 | (at % 8 > 2 ? bytes[1] : 0);
    return both >> (10 - at % 8) & 0x3F;
}

/* An entry is F (another follows), the frame type, and Q (the frame is good). */
static FrameTypes split_amr(Codec codec, bool octet_aligned, Slice payload, SpeechFrames *frames)
{
    size_t at = octet_aligned ? 8 : 4;
    for (unsigned entry = 0x20; entry & 0x20; at += octet_aligned ? 8 : 6) {
        if (at + 6 > 8 * payload.length)
            return 0;
        entry = six_bits(payload, at);
        if (!add_frame(frames, codec, entry >> 1 & 15, !(entry & 1)))
            return 0;
    }
    FrameTypes types = place_frames(frames, &at, octet_aligned);
    return (at + 7) / 8 == payload.length ? types : 0;
}

/* A byte with the first bit set is a CMR. An entry is 0, F, IO mode, Q and the rate. Zeros may
 * follow the frames, to keep clear of the compact sizes. */
static FrameTypes split_header_full(Slice payload, SpeechFrames *frames)
{
    const uint8_t *bytes = (const uint8_t *)payload.data;
    size_t next = bytes[0] >> 7;
    for (unsigned entry = 0x40; entry & 0x40;) {
        if (next == payload.length || (entry = bytes[next++]) & 0x80)
            return 0;
        bool io = entry & 0x20;
        if (!add_frame(frames, CODEC_EVS, (entry & 15) + (io ? EVS_IO : 0), io && !(entry & 0x10)))
            return 0;
    }
    size_t at = 8 * next;
    FrameTypes types = place_frames(frames, &at, true);
    for (size_t i = at / 8; i < payload.length; i++)
        if (bytes[i])
            return 0;
    return at / 8 <= payload.length ? types : 0;
}

static FrameTypes split_evs(Codec codec, Slice payload, SpeechFrames *frames)
{
    unsigned compact = payload.length < COUNT_OF(compact_types) ? compact_types[payload.length] : 0;
    /* A.2.1.3: seven bytes are also a SID of the IO mode behind a CMR. */
    if (codec == CODEC_EVS_HEADER_FULL || !compact ||
        (compact == 1 && (uint8_t)payload.data[0] >> 7))
        return split_header_full(payload, frames);
    unsigned type = compact - 1;
    bool io = type >= EVS_IO;
    frames->frames[frames->count++] = (SpeechFrame){.offset = io ? 3 : 0,
                                                    .bits = (uint16_t)bits_of(codec, type),
                                                    .type = (uint8_t)type,
                                                    .first_bit_last = io};
    return 1U << type;
}

FrameTypes speech_split(Codec codec, bool octet_aligned, Slice payload, SpeechFrames *frames)
{
    frames->count = 0;
    if (!payload.length)
        return 0;
    return codec_is_evs(codec) ? split_evs(codec, payload, frames)
                               : split_amr(codec, octet_aligned, payload, frames);
}

FrameTypes speech_modes(Codec codec)
{
    const FrameTypes wide = (1U << WIDE_SID) - 1;
    if (codec_is_evs(codec))
        return ((1U << EVS_SID) - 1) | wide << EVS_IO;
    return codec == CODEC_AMR_WB ? wide : codec == CODEC_AMR ? 0xFF : 0;
}

uint32_t speech_bit_rate(Codec codec, unsigned type)
{
    int bits = bits_of(codec, type);
    return bits == RESERVED ? 0 : (uint32_t)bits * FRAMES_IN_A_SECOND;
}
