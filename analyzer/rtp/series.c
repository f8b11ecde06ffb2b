/* Widens the samples of a series, and books loss in them. */
#include "rtp/series.h"

static void halve(RtpSeries *series)
{
    RtpSample *samples = series->samples;
    for (size_t i = 0; i < SAMPLE_LIMIT / 2; i++)
        samples[i] = (RtpSample){samples[2 * i].packets + samples[2 * i + 1].packets,
                                 samples[2 * i].lost + samples[2 * i + 1].lost};
    memset(samples + SAMPLE_LIMIT / 2, 0, sizeof(series->samples) / 2);
    series->doublings++;
}

void rtp_series_extend(RtpSeries *series, int64_t time)
{
    while (time / rtp_series_width(series) >= SAMPLE_LIMIT)
        halve(series);
    series->count = (uint32_t)(time / rtp_series_width(series)) + 1;
    series->end = series->count * rtp_series_width(series);
}

void rtp_series_lose(RtpSeries *series, int64_t since, int32_t lost)
{
    uint32_t last = series->count - 1;
    if (lost < 0) {
        while (last && !series->samples[last].lost)
            last--;
        series->samples[last].lost -= series->samples[last].lost > 0;
        return;
    }
    int64_t first = since / rtp_series_width(series);
    uint32_t left = (uint32_t)lost;
    for (uint32_t i = first < last ? (uint32_t)first : last; i <= last; i++) {
        uint32_t share = left / (last - i + 1);
        series->samples[i].lost += share;
        left -= share;
    }
}
