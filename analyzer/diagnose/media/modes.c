/* Reads mode-set (RFC 4867 8.1) and the bit rates of EVS (TS 26.445 A.3.1). */
#include "diagnose/media/modes.h"

enum { VARIABLE_RATE = 5900, VARIABLE_RATE_PEAK = 8000 };

static const FrameTypes all_types = UINT32_MAX;
static const FrameTypes primary_types = (1U << EVS_IO) - 1;

static FrameTypes mode_set_types(Codec codec, Slice list)
{
    FrameTypes types = 0;
    while (list.data) {
        uint64_t mode = 0;
        if (!slice_to_u64(slice_trim(slice_cut(&list, ',')), &mode) || mode >= FRAME_LOST)
            return all_types;
        types |= 1U << mode;
    }
    return codec_is_evs(codec) ? types << EVS_IO | primary_types : types;
}

/* "13.2" as bit/s; 0 if it is no rate. */
static uint64_t rate_of(Slice text)
{
    uint64_t whole = 0;
    uint64_t tenths = 0;
    bool valid = slice_to_u64(slice_trim(slice_cut(&text, '.')), &whole) && whole <= 128 &&
                 (!text.data || (slice_to_u64(slice_trim(text), &tenths) && tenths < 10));
    return valid ? 1000 * whole + 100 * tenths : 0;
}

/* 5.9 kbit/s is the average of frames of 2.8, 7.2 and 8. */
static FrameTypes bit_rate_types(Codec codec, Slice range)
{
    uint64_t low = rate_of(slice_cut(&range, '-'));
    uint64_t high = range.data ? rate_of(range) : low;
    if (!codec_is_evs(codec) || !low || !high)
        return all_types;
    if (low == VARIABLE_RATE) {
        low = 0;
        high = high < VARIABLE_RATE_PEAK ? VARIABLE_RATE_PEAK : high;
    }
    FrameTypes types = ~primary_types;
    for (unsigned type = 0; type < EVS_IO; type++)
        if (speech_bit_rate(codec, type) >= low && speech_bit_rate(codec, type) <= high)
            types |= 1U << type;
    return types;
}

ModeLimit broken_mode_limit(const Agreement *agreement, const SdpPayload *const payloads[2],
                            bool from_ue, Codec codec, FrameTypes used)
{
    const bool answerer = agreement->ue_answers;
    const struct {
        const char *name;
        bool side;
        FrameTypes (*types_of)(Codec codec, Slice value);
    } parameters[] = {
        {"mode-set", answerer, mode_set_types}, {"mode-set", !answerer, mode_set_types},
        {"br", answerer, bit_rate_types},       {"br", !answerer, bit_rate_types},
        {"br-recv", !from_ue, bit_rate_types},  {"br-send", from_ue, bit_rate_types},
    };
    for (size_t i = 0; i < COUNT_OF(parameters); i++) {
        const SdpPayload *payload = payloads[parameters[i].side];
        Slice value = payload ? sdp_format_param(payload, slice_of(parameters[i].name)) : NO_SLICE;
        FrameTypes types = value.length ? parameters[i].types_of(codec, value) : all_types;
        if (used & speech_modes(codec) & ~types)
            return (ModeLimit){types, parameters[i].name, value,
                               agreement->sides[parameters[i].side].message};
    }
    return (ModeLimit){0};
}
