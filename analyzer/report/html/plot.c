/* The streams of a call: their figures, and a plot of packets and loss over time. */
#include "report/html/plot.h"

#include "report/describe_media.h"
#include "report/format.h"
#include "report/html/limits.h"
#include "report/html/markup.h"
#include "result/media.h"

enum { WIDTH = 1000, HEIGHT = 100, LEAST_HEIGHT = 6 };

/* The plots of a call share it, so that a stream that starts late or stops early is seen to. */
typedef struct {
    int64_t start, end; /* TIME_UNKNOWN if no packet has a time */
} Period;

static void widen(Period *period, int64_t time)
{
    if (time == TIME_UNKNOWN)
        return;
    period->start = period->start == TIME_UNKNOWN || time < period->start ? time : period->start;
    period->end = time > period->end ? time : period->end;
}

static Period period_of(const Result *result)
{
    Period period = {TIME_UNKNOWN, TIME_UNKNOWN};
    for (size_t i = 0; i < result->media_count; i++) {
        if (result->media[i].packets) {
            widen(&period, result->media[i].first.time);
            widen(&period, result->media[i].last.time);
        }
    }
    bool answered = false;
    for (size_t i = 0; period.start != TIME_UNKNOWN && i < result->message_count; i++) {
        const ResultMessage *message = &result->messages[i];
        answered |= message->status / 100 == 2 && slice_equal(message->method, SLICE("INVITE"));
        if (answered)
            widen(&period, message->time);
    }
    return period;
}

static unsigned x_of(const MediaStream *stream, size_t sample, Period period)
{
    double time =
        (double)(stream->first.time - period.start) + (double)sample * (double)stream->sample_time;
    double x = time * WIDTH / (double)(period.end - period.start + 1);
    return x <= 0 ? 0 : x >= WIDTH ? WIDTH : (unsigned)x;
}

/* However few they are, packets and losses stay visible. */
static unsigned height_of(uint32_t count, uint64_t most)
{
    unsigned height = count ? (unsigned)((uint64_t)count * HEIGHT / most) : 0;
    return count && height < LEAST_HEIGHT ? LEAST_HEIGHT : height;
}

/* Packets stand on the axis, and those that were lost hang from the top. */
static void add_bars(Buffer *out, const MediaStream *stream, Period period, uint64_t most,
                     bool lost)
{
    markup(out, lost ? "<path class='lost' fill='red' d='" : "<path class='got' fill='gray' d='");
    for (size_t i = 0; i < stream->sample_count && i < HTML_SAMPLES; i++) {
        const MediaSample *sample = &stream->samples[i];
        unsigned height = height_of(lost ? sample->lost : sample->packets, most);
        unsigned x = x_of(stream, i, period);
        unsigned next = x_of(stream, i + 1, period);
        unsigned width = next > x + 3 ? next - x - 1 : 3;
        if (height)
            markup(out, "M%u %uh%uv%uh-%uz", x, lost ? 0 : HEIGHT - height, width, height, width);
    }
    markup(out, "'/>");
}

static void add_moment(Buffer *out, const Result *result, int64_t time)
{
    int64_t zero = result->message_count ? result->messages[0].time : TIME_UNKNOWN;
    markup(out, "<span>");
    if (zero != TIME_UNKNOWN) {
        format_seconds(out, time - zero, 1);
        markup(out, " s");
    }
    markup(out, "</span>");
}

static void add_plot(Buffer *out, const Result *result, const MediaStream *stream, Period period)
{
    uint64_t most = 0;
    for (size_t i = 0; i < stream->sample_count; i++) {
        uint64_t all = (uint64_t)stream->samples[i].packets + stream->samples[i].lost;
        most = all > most ? all : most;
    }
    markup(out,
           "<svg class='plot' width='100%%' height='48' viewBox='0 0 %u %u' "
           "preserveAspectRatio='none' role='img' aria-label='Packets and loss over time'>",
           WIDTH, HEIGHT);
    if (most && stream->first.time != TIME_UNKNOWN) {
        add_bars(out, stream, period, most, false);
        add_bars(out, stream, period, most, true);
    }
    markup(out, "</svg><div class='axis'>");
    add_moment(out, result, period.start);
    if (most) {
        markup(out, "<span><i class='got'>packets</i> and <i class='lost'>missing</i> in each ");
        format_duration(out, stream->sample_time);
        markup(out, ", up to %" PRIu64 "</span>", most);
    }
    add_moment(out, result, period.end);
    markup(out, "</div>");
}

static void add_delay(Buffer *out, const char *words, int64_t delay)
{
    if (delay == TIME_UNKNOWN)
        return;
    markup(out, " · %s ", words);
    format_duration(out, delay);
}

static void add_figures(Buffer *out, const MediaStream *stream)
{
    if (!stream->packets) {
        markup(out, "no packet seen");
        return;
    }
    markup(out, "%s%s", stream->codec, stream->codec ? " · " : "");
    format_count(out, stream->packets, "packet");
    markup(out, " · %" PRIu64 " missing", stream->lost);
    if (stream->has_reported_lost)
        markup(out, " · the receiver reports %" PRIu64 " lost", stream->reported_lost);
    add_delay(out, "jitter up to", stream->max_jitter);
    add_delay(out, "longest gap", stream->longest_gap);
    markup(out, "%s", stream->encrypted ? " · SRTP" : "");
}

void plots_write(Buffer *out, const Result *result)
{
    Period period = period_of(result);
    for (size_t i = 0; i < result->media_count && i < HTML_FINDINGS; i++) {
        const MediaStream *stream = &result->media[i];
        markup(out, "<figure><figcaption><b>%s from the %s</b> <small>", stream->kind,
               sender_name(stream));
        add_figures(out, stream);
        markup(out, "</small></figcaption>");
        if (period.start != TIME_UNKNOWN && (stream->sample_count || !stream->packets))
            add_plot(out, result, stream, period);
        markup(out, "</figure>");
    }
}
