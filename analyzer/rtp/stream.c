/* Adds a packet to the figures of its stream: loss, pauses and jitter. */
#include "rtp/stream.h"

/* RFC 3550 6.4.1. A step of PAUSE_TIME is a pause or a timestamp that was set anew, not jitter. */
static void add_jitter(RtpStream *stream, const RtpPacket *packet, RtpFormat format)
{
    double tick = rtp_format_tick(format);
    if (tick == 0 || format.codec == CODEC_EVENT || format.codec == CODEC_REPAIR)
        return;
    RtpSource *source = stream->sequence.sources;
    int64_t earlier = source->time;
    double sent_after = (int32_t)(packet->timestamp - source->timestamp) * tick;
    bool comparable = earlier != TIME_UNKNOWN && stream->clock == format.clock;
    source->time = packet->place.time;
    source->timestamp = packet->timestamp;
    stream->clock = format.clock;
    if (!comparable)
        return;
    double difference = __builtin_fabs((double)(packet->place.time - earlier) - sent_after);
    if (difference >= (double)PAUSE_TIME)
        return;
    stream->has_jitter = true;
    stream->jitter += (difference - stream->jitter) / 16;
    if (stream->jitter > stream->max_jitter)
        stream->max_jitter = stream->jitter;
    if (stream->jitter >= (double)HIGH_JITTER && stream->jittery_packets++ == 0)
        stream->first_jittery = packet->place;
}

static int64_t length_of(const RtpPause *pause)
{
    return pause->after.time - pause->before.time;
}

/* A talkspurt starts with the marker bit (RFC 3551 4.1). */
static void add_pause(RtpStream *stream, const RtpPacket *packet, int32_t lost)
{
    RtpPause pause = {stream->last, packet->place, lost > 0 ? (uint32_t)lost : 0, false};
    bool announced = rtp_content_is_quiet(&stream->content) ||
                     (packet->marker && !rtp_content_sends_sid(&stream->content));
    pause.is_silence = announced && pause.lost <= 1;
    stream->suppresses_silence |= pause.is_silence;
    stream->lost_in_pauses += pause.lost;
    if (pause.is_silence)
        return;
    RtpPause *shortest = stream->pauses;
    for (size_t i = 1; i < stream->pause_count; i++)
        if (length_of(&stream->pauses[i]) < length_of(shortest))
            shortest = &stream->pauses[i];
    if (stream->pause_count < PAUSE_LIMIT)
        stream->pauses[stream->pause_count++] = pause;
    else if (length_of(&pause) > length_of(shortest))
        *shortest = pause;
}

/* A stretch is judged when it is over, since what seems lost may only be late. */
static void end_stretch(RtpStream *stream)
{
    if (stream->stretch.lost && !stream->first_loss.frame)
        stream->first_loss = stream->stretch.first;
    if (stream->stretch.lost > stream->worst_stretch.lost)
        stream->worst_stretch = stream->stretch;
    stream->stretch.lost = 0;
}

static void add_loss(RtpStream *stream, const RtpPacket *packet, int32_t lost)
{
    RtpLoss *stretch = &stream->stretch;
    if (lost < 0) {
        stretch->lost -= stretch->lost > 0;
        return;
    }
    uint64_t expected = stream->packets + stream->sequence.lost;
    if (!stretch->lost || expected - stretch->start > LOSS_STRETCH) {
        end_stretch(stream);
        *stretch = (RtpLoss){.first = packet->place, .start = expected - (uint64_t)lost};
    }
    stretch->lost += (uint32_t)lost;
}

void rtp_stream_add(RtpStream *stream, RtpPacket *packet, RtpFormat format)
{
    Arrival arrival = rtp_sequence_add(&stream->sequence, packet, stream->is_dense);
    if (arrival.kind == ARRIVAL_COPY)
        return;
    if (!stream->packets)
        stream->first = stream->last = packet->place;
    int64_t step = packet->place.time - stream->last.time;
    rtp_series_add(&stream->series, packet->place.time - stream->first.time);
    if (arrival.lost)
        rtp_series_lose(&stream->series, stream->last.time - stream->first.time, arrival.lost);
    if (step >= PAUSE_TIME)
        add_pause(stream, packet, arrival.lost);
    else if (arrival.lost)
        add_loss(stream, packet, arrival.lost);
    if (step > stream->longest_step && step < PAUSE_TIME)
        stream->longest_step = step;
    if (step >= 0)
        stream->last = packet->place;
    stream->packets++;
    add_jitter(stream, packet, format);
    if (stream->is_encrypted)
        packet->payload = NO_SLICE;
    rtp_content_add(&stream->content, packet, format.codec);
}

void rtp_stream_finish(RtpStream *stream)
{
    rtp_sequence_finish(&stream->sequence);
    end_stretch(stream);
}
