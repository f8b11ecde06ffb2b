/* Tables of contents that must, or must not, be taken for frames of speech. */
#include <criterion/criterion.h>

#include "rtp/speech.h"

static SpeechFrames frames;

static FrameTypes split(Codec codec, bool octet_aligned, Slice start, size_t length)
{
    static char payload[400];
    memset(payload, 0, sizeof(payload));
    memcpy(payload, start.data, start.length);
    return speech_split(codec, octet_aligned, (Slice){payload, length}, &frames);
}

Test(speech, amr_must_have_exactly_its_length)
{
    cr_expect_eq(split(CODEC_AMR, false, SLICE("\xf3\xc0"), 32), 1U << 7);
    cr_expect_eq(split(CODEC_AMR, false, SLICE("\xf3\xc0"), 33), 0);
    cr_expect_eq(split(CODEC_AMR, true, SLICE("\xf0\x3c"), 33), 1U << 7);
    cr_expect_eq(split(CODEC_AMR, true, SLICE("\xf0\xbc"), 2), 0);
    cr_expect_eq(split(CODEC_AMR, true, SLICE("\xf0\x64"), 2), 0, "type 12 is reserved");
}

Test(speech, has_a_limit_of_frames)
{
    char empty_frames[PACKET_FRAME_LIMIT + 2];
    memset(empty_frames, 0xFC, sizeof(empty_frames));
    empty_frames[PACKET_FRAME_LIMIT + 1] = 0x7C;
    Slice all = {empty_frames, sizeof(empty_frames)};
    cr_expect_eq(speech_split(CODEC_AMR_WB, true, all, &frames), 0);
    cr_expect_eq(speech_split(CODEC_AMR_WB, true, slice_skip(all, 1), &frames),
                 1U << FRAME_NO_DATA);
}

Test(speech, seven_bytes_of_evs_are_told_apart_by_their_first_bit)
{
    cr_expect_eq(split(CODEC_EVS, false, SLICE("\x7f"), 7), 1U << 0);
    cr_expect_eq(split(CODEC_EVS, false, SLICE("\xff\x39"), 7), 1U << (EVS_IO + 9));
}

Test(speech, each_compact_size_of_evs_holds_its_frame)
{
    int sizes = 0;
    for (size_t length = 1; length <= 320; length++) {
        if (!split(CODEC_EVS, false, SLICE("\x0d"), length))
            continue;
        sizes++;
        cr_expect_eq((frames.frames[0].offset + frames.frames[0].bits + 7) / 8, length);
    }
    cr_expect_eq(sizes, 22);
}
