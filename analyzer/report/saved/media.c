/* Writes and reads the figures of a call's streams. */
#include "report/saved/media.h"

#include "result/media.h"

static const char *const SENDERS[] = {"UE", "SS", "caller", "callee", NULL};

/* Without needless zeros: 20, 12.65. */
static void add_thousandths(Buffer *out, uint64_t thousandths)
{
    buffer_add_number(out, thousandths / 1000);
    uint64_t rest = thousandths % 1000;
    if (rest)
        buffer_add_char(out, '.');
    for (; rest; rest = rest % 100 * 10)
        buffer_add_char(out, (char)('0' + rest / 100));
}

static void put_milliseconds(Buffer *out, const char *key, int64_t time)
{
    if (time == TIME_UNKNOWN) {
        put_null(out, key);
        return;
    }
    put_key(out, key);
    add_thousandths(out, (uint64_t)time / 1000);
}

static void put_if_known(Buffer *out, const char *key, bool known, uint64_t number)
{
    if (known)
        put_number(out, key, number);
    else
        put_null(out, key);
}

static void put_packet(Buffer *out, const char *key, MediaPlace place)
{
    put_open(out, key, '{');
    put_place(out, "frame", place.frame);
    put_time(out, "time", place.time);
    buffer_add_char(out, '}');
}

static void put_metrics(Buffer *out, const MediaMetrics *metrics)
{
    if (!metrics) {
        put_null(out, "voip_metrics");
        return;
    }
    put_open(out, "voip_metrics", '{');
    put_number(out, "loss_rate", metrics->loss_rate);
    put_number(out, "discard_rate", metrics->discard_rate);
    put_number(out, "burst_density", metrics->burst_density);
    put_number(out, "round_trip_ms", metrics->round_trip_ms);
    put_number(out, "end_system_delay_ms", metrics->end_system_delay_ms);
    buffer_add_char(out, '}');
}

static void put_samples(Buffer *out, const char *key, const MediaStream *stream, bool lost)
{
    put_open(out, key, '[');
    for (size_t i = 0; i < stream->sample_count; i++) {
        if (i)
            buffer_add_char(out, ',');
        buffer_add_number(out, lost ? stream->samples[i].lost : stream->samples[i].packets);
    }
    buffer_add_char(out, ']');
}

static void put_series(Buffer *out, const MediaStream *stream)
{
    put_open(out, "series", '{');
    put_milliseconds(out, "step_ms", stream->sample_time);
    put_samples(out, "packets", stream, false);
    put_samples(out, "lost", stream, true);
    buffer_add_char(out, '}');
}

static void put_stream(Buffer *out, const MediaStream *stream)
{
    put_open(out, NULL, '{');
    put_string(out, "kind", stream->kind);
    put_string(out, "sender", stream->sender);
    put_string(out, "codec", stream->codec);
    put_bool(out, "encrypted", stream->encrypted);
    put_endpoint(out, "source", &stream->source);
    put_endpoint(out, "destination", &stream->destination);
    put_number(out, "packets", stream->packets);
    put_number(out, "lost", stream->lost);
    put_number(out, "bursts", stream->bursts);
    put_number(out, "longest_burst", stream->longest_burst);
    put_number(out, "reordered", stream->reordered);
    put_number(out, "copies", stream->copies);
    put_milliseconds(out, "max_jitter_ms", stream->max_jitter);
    put_milliseconds(out, "longest_gap_ms", stream->longest_gap);
    put_packet(out, "first", stream->first);
    put_packet(out, "last", stream->last);
    put_open(out, "bit_rates", '[');
    for (size_t i = 0; i < stream->bit_rate_count; i++) {
        if (i)
            buffer_add_char(out, ',');
        add_thousandths(out, stream->bit_rates[i]);
    }
    buffer_add_char(out, ']');
    put_string(out, "dtmf", stream->dtmf);
    put_if_known(out, "reported_lost", stream->has_reported_lost, stream->reported_lost);
    put_if_known(out, "reported_sent", stream->has_reported_sent, stream->reported_sent);
    put_milliseconds(out, "reported_jitter_ms", stream->reported_jitter);
    put_metrics(out, stream->metrics);
    put_series(out, stream);
    buffer_add_char(out, '}');
}

void put_media(Buffer *out, const Result *result)
{
    if (result->kind != KIND_CALL)
        return;
    put_open(out, "media", '[');
    for (size_t i = 0; i < result->media_count; i++)
        put_stream(out, &result->media[i]);
    buffer_add_char(out, ']');
}

static int64_t to_thousandths(JsonDecoder *decoder, const Json *value, const char *key,
                              double largest)
{
    double number = json_real(value);
    if (json_is(value, NODE_NUMBER) && number >= 0 && number <= largest)
        return (int64_t)(number * 1000 + 0.5); /* NOLINT(bugprone-incorrect-roundings) */
    decoder_refuse(decoder, key, "a number within its range");
    return 0;
}

static int64_t get_milliseconds(JsonDecoder *decoder, const Json *object, const char *key)
{
    const Json *value = json_member(object, key);
    return value ? 1000 * to_thousandths(decoder, value, key, 4.7e12) : TIME_UNKNOWN;
}

static MediaPlace get_packet(JsonDecoder *decoder, const Json *object, const char *key)
{
    const Json *value = json_member(object, key);
    return (MediaPlace){get_number(decoder, value, "frame"), get_time(decoder, value, "time")};
}

static MediaMetrics *decode_metrics(JsonDecoder *decoder, const Json *value)
{
    if (!value)
        return NULL;
    MediaMetrics *metrics = ARENA_NEW(&decoder->arena, MediaMetrics, 1);
    metrics->loss_rate = get_up_to(decoder, value, "loss_rate", UINT8_MAX);
    metrics->discard_rate = get_up_to(decoder, value, "discard_rate", UINT8_MAX);
    metrics->burst_density = get_up_to(decoder, value, "burst_density", UINT8_MAX);
    metrics->round_trip_ms = get_up_to(decoder, value, "round_trip_ms", UINT16_MAX);
    metrics->end_system_delay_ms = get_up_to(decoder, value, "end_system_delay_ms", UINT16_MAX);
    return metrics;
}

static uint32_t get_sample(JsonDecoder *decoder, const Json *series, const char *key, size_t index)
{
    return (uint32_t)to_number(decoder, json_item(series, key, index), key, UINT32_MAX);
}

static void decode_series(JsonDecoder *decoder, const Json *series, MediaStream *stream)
{
    stream->sample_time = get_milliseconds(decoder, series, "step_ms");
    stream->samples =
        need_array(decoder, series, "packets", sizeof(MediaSample), &stream->sample_count);
    if (stream->sample_time == TIME_UNKNOWN ||
        (stream->sample_count &&
         (!stream->sample_time || stream->sample_time > INT64_MAX / (int64_t)stream->sample_count)))
        decoder_refuse(decoder, "step_ms", "a number within its range");
    for (size_t i = 0; i < stream->sample_count; i++)
        stream->samples[i] = (MediaSample){get_sample(decoder, series, "packets", i),
                                           get_sample(decoder, series, "lost", i)};
}

static void decode_stream(JsonDecoder *decoder, const Json *value, MediaStream *stream)
{
    stream->kind = need_string(decoder, value, "kind");
    stream->sender = SENDERS[need_name(decoder, value, "sender", SENDERS)];
    stream->codec = get_string(decoder, value, "codec");
    stream->encrypted = get_bool(decoder, value, "encrypted");
    stream->source = get_endpoint(decoder, value, "source");
    stream->destination = get_endpoint(decoder, value, "destination");
    stream->packets = get_number(decoder, value, "packets");
    stream->lost = get_number(decoder, value, "lost");
    stream->bursts = get_number(decoder, value, "bursts");
    stream->longest_burst = get_number(decoder, value, "longest_burst");
    stream->reordered = get_number(decoder, value, "reordered");
    stream->copies = get_number(decoder, value, "copies");
    stream->max_jitter = get_milliseconds(decoder, value, "max_jitter_ms");
    stream->longest_gap = get_milliseconds(decoder, value, "longest_gap_ms");
    stream->first = get_packet(decoder, value, "first");
    stream->last = get_packet(decoder, value, "last");
    stream->bit_rates =
        need_array(decoder, value, "bit_rates", sizeof(uint32_t), &stream->bit_rate_count);
    for (size_t i = 0; i < stream->bit_rate_count; i++)
        stream->bit_rates[i] =
            (uint32_t)to_thousandths(decoder, json_item(value, "bit_rates", i), "bit_rates", 1e6);
    stream->dtmf = get_string(decoder, value, "dtmf");
    stream->has_reported_lost = json_member(value, "reported_lost");
    stream->reported_lost = get_number(decoder, value, "reported_lost");
    stream->has_reported_sent = json_member(value, "reported_sent");
    stream->reported_sent = get_number(decoder, value, "reported_sent");
    stream->reported_jitter = get_milliseconds(decoder, value, "reported_jitter_ms");
    stream->metrics = decode_metrics(decoder, json_member(value, "voip_metrics"));
    decode_series(decoder, json_member(value, "series"), stream);
}

void decode_media(JsonDecoder *decoder, const Json *value, Result *result)
{
    if (!json_member(value, "media"))
        return;
    result->media = need_array(decoder, value, "media", sizeof(MediaStream), &result->media_count);
    for (size_t i = 0; i < result->media_count && !decoder->failed; i++)
        decode_stream(decoder, json_item(value, "media", i), &result->media[i]);
}
