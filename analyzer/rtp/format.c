/* Knows codecs by their names and by their static payload types. */
#include "rtp/format.h"

enum { CLOCK_8000 = 1, CLOCK_16000, CLOCK_90000, CLOCK_44100 };

#define NAME(text)                                                                                 \
    {                                                                                              \
        text, sizeof(text) - 1                                                                     \
    }
#define CLOCK(rate)                                                                                \
    {                                                                                              \
        NAME(#rate), 1e9 / (rate)                                                                  \
    }

static const struct {
    Slice rate;
    double tick;
} clocks[16] = {
    [CLOCK_8000] = CLOCK(8000),
    [CLOCK_16000] = CLOCK(16000),
    [CLOCK_90000] = CLOCK(90000),
    [CLOCK_44100] = CLOCK(44100),
    CLOCK(48000),
    CLOCK(32000),
    CLOCK(24000),
    CLOCK(22050),
    CLOCK(12000),
    CLOCK(11025),
    CLOCK(1000),
};

static const struct {
    Slice name;
    Codec codec;
} codecs[] = {
    {NAME("EVS"), CODEC_EVS},       {NAME("AMR-WB"), CODEC_AMR_WB},
    {NAME("AMR"), CODEC_AMR},       {NAME("telephone-event"), CODEC_EVENT},
    {NAME("PCMU"), CODEC_PCMU},     {NAME("PCMA"), CODEC_PCMA},
    {NAME("rtx"), CODEC_REPAIR},    {NAME("CN"), CODEC_COMFORT_NOISE},
    {NAME("ulpfec"), CODEC_REPAIR}, {NAME("flexfec"), CODEC_REPAIR},
};

RtpFormat rtp_format_named(Slice name, Slice rate)
{
    RtpFormat format = {.codec = CODEC_OTHER};
    for (size_t i = 0; i < COUNT_OF(codecs) && format.codec == CODEC_OTHER; i++)
        if (slice_equal_nocase(name, codecs[i].name))
            format.codec = codecs[i].codec & 15;
    for (size_t i = 1; i < COUNT_OF(clocks) && !format.clock; i++)
        if (slice_equal(rate, clocks[i].rate))
            format.clock = i & 15;
    return format;
}

RtpFormat rtp_format_static(uint8_t type)
{
    static const RtpFormat formats[] = {
        [0] = {CODEC_PCMU, CLOCK_8000},    [3] = {CODEC_OTHER, CLOCK_8000},
        [4] = {CODEC_OTHER, CLOCK_8000},   [5] = {CODEC_OTHER, CLOCK_8000},
        [6] = {CODEC_OTHER, CLOCK_16000},  [7] = {CODEC_OTHER, CLOCK_8000},
        [8] = {CODEC_PCMA, CLOCK_8000},    [9] = {CODEC_OTHER, CLOCK_8000},
        [10] = {CODEC_OTHER, CLOCK_44100}, [11] = {CODEC_OTHER, CLOCK_44100},
        [12] = {CODEC_OTHER, CLOCK_8000},  [13] = {CODEC_COMFORT_NOISE, CLOCK_8000},
        [15] = {CODEC_OTHER, CLOCK_8000},  [18] = {CODEC_OTHER, CLOCK_8000},
        [26] = {CODEC_OTHER, CLOCK_90000}, [31] = {CODEC_OTHER, CLOCK_90000},
        [32] = {CODEC_OTHER, CLOCK_90000}, [34] = {CODEC_OTHER, CLOCK_90000},
    };
    return type < COUNT_OF(formats) ? formats[type] : (RtpFormat){0};
}

double rtp_format_tick(RtpFormat format)
{
    return clocks[format.clock].tick;
}
