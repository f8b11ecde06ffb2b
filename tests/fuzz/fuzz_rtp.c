/* Datagrams of RTP and RTCP into the figures of a stream and into a recording. The first byte
 * chooses the codec; each datagram follows a byte of time since the last and a byte of length. */
#include <stdlib.h>

#include "base/memory.h"
#include "rtp/recording.h"
#include "rtp/rtcp.h"
#include "session/media/flow.h"

enum { DATAGRAM_LIMIT = 96, EVENT_TYPE = 101 };

static void check(bool condition)
{
    if (!condition)
        abort();
}

static void check_figures(const MediaFlow *flow, uint64_t offered)
{
    const RtpStream *stream = &flow->rtp;
    const RtpSequence *sequence = &stream->sequence;
    uint64_t packets = 0;
    uint64_t lost = 0;
    for (size_t i = 0; i < stream->series.count; i++) {
        packets += stream->series.samples[i].packets;
        lost += stream->series.samples[i].lost;
    }
    check(packets == stream->packets && lost == sequence->lost);
    check(stream->packets + sequence->copies <= offered);
    check(sequence->bursts <= sequence->lost && sequence->longest_burst <= sequence->lost);
    check(!sequence->bursts == !sequence->lost);
    check(stream->max_jitter >= 0 && stream->max_jitter < (double)PAUSE_TIME);
    check(strlen(stream->content.digits) == stream->content.digit_count);
    check(flow_covers(flow, 0, TIME_LIMIT) <= stream->last.time - stream->first.time);
    check(flow->rtcp.reception_count <= SOURCE_LIMIT);
}

/* Returns whether it was RTP. */
static bool add(MediaFlow *flow, Recording *recording, const WireMessage *datagram, uint8_t choice)
{
    RtpPacket packet;
    if (rtp_is_rtcp(datagram->text)) {
        rtcp_add(&flow->rtcp, datagram, false);
        return false;
    }
    if (!rtp_parse(datagram, &packet))
        return false;
    RtpFormat format = rtp_format_static(packet.type);
    if (packet.type >= 96)
        format = (RtpFormat){packet.type == EVENT_TYPE ? CODEC_EVENT : recording->codec & 15, 2};
    recording_add(recording, &packet, format.codec, choice & 8);
    rtp_stream_add(&flow->rtp, &packet, format);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const Codec codecs[] = {CODEC_AMR,  CODEC_AMR_WB, CODEC_EVS, CODEC_EVS_HEADER_FULL,
                                   CODEC_PCMA, CODEC_PCMU};
    static FILE *nowhere;
    if (!size || (!nowhere && !(nowhere = fopen("/dev/null", "w"))))
        return 0;
    MediaFlow flow = {.rtp.is_dense = data[0] & 16};
    Recording recording = {.codec = codecs[(data[0] & 7) % COUNT_OF(codecs)]};
    WireMessage datagram = {.time = 1000 * SECOND};
    uint64_t offered = 0;
    for (size_t at = 1; at + 2 <= size && datagram.frame < DATAGRAM_LIMIT;) {
        datagram.time += (data[at] - 8) * (10 * MILLISECOND);
        datagram.frame++;
        Slice text = slice_take((Slice){(const char *)data + at + 2, size - at - 2}, data[at + 1]);
        at += 2 + text.length;
        if (text.length < 2)
            continue;
        /* A block of its own, so that a read beyond the datagram is caught. */
        char *copy = memcpy(memory_alloc(text.length), text.data, text.length);
        datagram.text = (Slice){copy, text.length};
        offered += add(&flow, &recording, &datagram, data[0]);
        free(copy);
    }
    rtp_stream_finish(&flow.rtp);
    check_figures(&flow, offered);
    RecordingSummary summary = recording_write(&recording, nowhere);
    check(summary.lost >= 0 && summary.lost <= summary.duration);
    recording_free(&recording);
    return 0;
}
