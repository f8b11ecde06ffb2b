/* Follows the sequence numbers of a stream's sources within a window. */
#include "rtp/sequence.h"

enum {
    /* A jump beyond what the time allows for, plus this, is a new numbering and no loss. */
    SPEECH_JUMP = 100,
    VIDEO_JUMP = 1000,
    /* So many old numbers in a row are a recording that is played again, and no copies. */
    REPLAY_LENGTH = 25,
};

static bool is_missing(const RtpSource *source, uint16_t number)
{
    return source->missing[number % SEQUENCE_WINDOW / 64] >> number % 64 & 1;
}

static void flip(RtpSource *source, uint16_t number)
{
    source->missing[number % SEQUENCE_WINDOW / 64] ^= UINT64_C(1) << number % 64;
}

/* Moves the window on by one. Only a loss that leaves it is certain, so bursts are counted here. */
static inline void advance(RtpSequence *sequence, RtpSource *source)
{
    source->highest++;
    if (source->span < SEQUENCE_WINDOW)
        source->span++;
    if (!is_missing(source, source->highest)) {
        source->burst = 0;
        return;
    }
    flip(source, source->highest);
    sequence->bursts += source->burst++ == 0;
    if (source->burst > sequence->longest_burst)
        sequence->longest_burst = source->burst;
}

static void retire(RtpSequence *sequence, RtpSource *source)
{
    uint64_t any = 0;
    for (size_t i = 0; i < COUNT_OF(source->missing); i++)
        any |= source->missing[i];
    for (int i = 0; any && i < SEQUENCE_WINDOW; i++)
        advance(sequence, source);
}

static void restart(RtpSequence *sequence, RtpSource *source, const RtpPacket *packet)
{
    retire(sequence, source);
    *source = (RtpSource){
        .ssrc = packet->ssrc, .highest = (uint16_t)(packet->sequence - 1), .time = TIME_UNKNOWN};
}

static inline bool continues(const RtpSource *source, const RtpPacket *packet, bool dense)
{
    if (source->ssrc != packet->ssrc || !source->span)
        return false;
    int ahead = (int16_t)(packet->sequence - source->highest);
    if (ahead <= SPEECH_JUMP)
        return ahead > -SEQUENCE_WINDOW;
    int64_t milliseconds = (packet->place.time - source->heard) / MILLISECOND;
    return ahead <= (dense ? VIDEO_JUMP + milliseconds : SPEECH_JUMP + milliseconds / 10);
}

static void change_source(RtpSequence *sequence, const RtpPacket *packet, bool dense)
{
    RtpSource *sources = sequence->sources;
    size_t i = 1;
    while (i < SOURCE_LIMIT - 1 && !continues(&sources[i], packet, dense))
        i++;
    RtpSource chosen = sources[i];
    /* What a source numbered while another had its place was not meant to arrive. */
    if (!continues(&chosen, packet, dense) || sources[0].heard - chosen.heard >= PAUSE_TIME)
        restart(sequence, &chosen, packet);
    memmove(sources + 1, sources, i * sizeof(*sources));
    sources[0] = chosen;
}

static Arrival add_ahead(RtpSequence *sequence, RtpSource *source, uint16_t number)
{
    Arrival arrival = {ARRIVAL_NEW, 0};
    for (advance(sequence, source); source->highest != number; advance(sequence, source)) {
        flip(source, source->highest);
        arrival.lost++;
        sequence->lost++;
    }
    sequence->repeated = 0;
    return arrival;
}

static Arrival add_before_first(RtpSequence *sequence, RtpSource *source, uint16_t number)
{
    Arrival arrival = {ARRIVAL_LATE, 0};
    for (uint16_t between; (between = (uint16_t)(source->highest - source->span++)) != number;) {
        flip(source, between);
        arrival.lost++;
        sequence->lost++;
    }
    sequence->reordered++;
    return arrival;
}

/* Whether the sender went back in its numbers. In a stream that is mirrored, a run of old numbers
 * proves nothing: the copies of a link may all come after the last new packet. */
static bool starts_again(const RtpSequence *sequence, const RtpSource *source,
                         const RtpPacket *packet)
{
    bool far_behind = (uint16_t)(source->highest - packet->sequence) > REPLAY_LENGTH;
    if (!far_behind || is_missing(source, packet->sequence))
        return false;
    if ((uint16_t)(source->highest - packet->sequence) >= source->span + REPLAY_LENGTH)
        return true;
    bool is_newer =
        source->time != TIME_UNKNOWN && (int32_t)(packet->timestamp - source->timestamp) > 0;
    return is_newer ||
           (sequence->repeated >= REPLAY_LENGTH && sequence->copies == sequence->repeated);
}

static Arrival add_behind(RtpSequence *sequence, RtpSource *source, const RtpPacket *packet)
{
    if (starts_again(sequence, source, packet)) {
        sequence->copies -= sequence->repeated;
        restart(sequence, source, packet);
        return add_ahead(sequence, source, packet->sequence);
    }
    if ((uint16_t)(source->highest - packet->sequence) >= source->span)
        return add_before_first(sequence, source, packet->sequence);
    if (is_missing(source, packet->sequence)) {
        flip(source, packet->sequence);
        sequence->lost--;
        sequence->reordered++;
        return (Arrival){ARRIVAL_LATE, -1};
    }
    sequence->copies++;
    sequence->repeated++;
    return (Arrival){ARRIVAL_COPY, 0};
}

Arrival rtp_sequence_add(RtpSequence *sequence, const RtpPacket *packet, bool dense)
{
    RtpSource *source = sequence->sources;
    if (!continues(source, packet, dense))
        change_source(sequence, packet, dense);
    source->heard = packet->place.time;
    return (int16_t)(packet->sequence - source->highest) > 0
               ? add_ahead(sequence, source, packet->sequence)
               : add_behind(sequence, source, packet);
}

void rtp_sequence_finish(RtpSequence *sequence)
{
    for (size_t i = 0; i < SOURCE_LIMIT; i++)
        retire(sequence, &sequence->sources[i]);
}

bool rtp_sequence_has(const RtpSequence *sequence, uint32_t ssrc)
{
    for (size_t i = 0; i < SOURCE_LIMIT; i++)
        if (sequence->sources[i].span && sequence->sources[i].ssrc == ssrc)
            return true;
    return false;
}
