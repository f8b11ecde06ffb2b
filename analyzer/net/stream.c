#include "net/stream.h"

#include "net/layers.h"
#include "net/limits.h"
#include "net/websocket.h"

enum { HEP_HEADER_SIZE = 6 };

/* One call of stream_feed(). Each step below takes bytes off `rest` or changes the mode and returns
 * true, or returns false to wait for more. */
typedef struct {
    Decoder *decoder;
    Stream *stream;
    Slice rest;
    size_t fresh; /* how many bytes at the end came with this segment */
    Stamp earlier, latest;
} Feed;

static StartMatch starts_with(Slice text, Slice prefix)
{
    if (text.length < prefix.length)
        return slice_starts(prefix, text) ? START_MAYBE : START_NO;
    return slice_starts(text, prefix) ? START_YES : START_NO;
}

bool stream_starts_message(Slice bytes)
{
    return sip_starts_datagram(bytes, true) || websocket_starts_sip(bytes) == START_YES ||
           slice_starts(bytes, SLICE("HEP3"));
}

/* Takes a message off the front. It belongs to the segment that brought its last byte. */
static Bytes take(Feed *feed, size_t length)
{
    Slice taken = slice_take(feed->rest, length);
    feed->rest = slice_skip(feed->rest, length);
    feed->stream->route.stamp = feed->rest.length >= feed->fresh ? feed->earlier : feed->latest;
    feed->stream->framing = (SipFraming){0};
    return bytes_of(taken);
}

static bool enter(Feed *feed, StreamMode mode)
{
    Stream *stream = feed->stream;
    if (mode != STREAM_OTHER && mode != STREAM_HUNTING) {
        if (stream->skipped > 1 && !stream->loss_is_known) { /* one byte is a TCP keep-alive */
            stream->route.loss = LOSS_TCP_START;
            report_loss(feed->decoder, &stream->route);
        }
        stream->carried = mode;
        stream->loss_is_known = false;
    }
    stream->was_hunted = stream->mode == STREAM_HUNTING;
    stream->mode = mode;
    stream->skipped = 0;
    stream->framing = (SipFraming){0};
    return true;
}

static bool is_too_long(Feed *feed)
{
    if (feed->rest.length + feed->stream->unframed.length <= MESSAGE_SIZE_LIMIT)
        return false;
    feed->stream->route.loss = LOSS_SIZE_LIMIT;
    return true;
}

/* Keep-alives between a message of unknown length and the next belong to neither. */
static Bytes without_keep_alives(Bytes message, const SipFraming *framing)
{
    while (framing->body && message.length >= framing->body + 5 &&
           message.length - framing->body != framing->length &&
           slice_ends(bytes_text(message), SLICE("\n\r\n\r\n")))
        message.length -= 4;
    return message;
}

static void deliver(Decoder *decoder, Stream *stream, Bytes message)
{
    /* A PRACK that lost its first two bytes is no ACK. */
    Slice text = bytes_text(message);
    if (!stream->was_hunted || !slice_starts(text, SLICE("ACK ")) ||
        !slice_find(text, SLICE(" PRACK\r")).data)
        deliver_message(decoder, &stream->route, TRANSPORT_TCP, message);
    stream->was_hunted = false;
}

static bool step_sip(Feed *feed)
{
    Stream *stream = feed->stream;
    if (stream->framing.line == 0) {
        size_t blanks = sip_leading_blanks(feed->rest);
        if (blanks)
            return take(feed, blanks).length;
        StartMatch match = sip_start_line(feed->rest);
        if (match != START_YES)
            return match == START_NO && enter(feed, STREAM_HUNTING);
    }
    size_t length = sip_framing_find_end(&stream->framing, feed->rest);
    if (!length)
        return false;
    SipFraming framing = stream->framing;
    Bytes message = without_keep_alives(take(feed, length), &framing);
    deliver(feed->decoder, stream, message);
    return true;
}

static bool step_websocket(Feed *feed)
{
    Stream *stream = feed->stream;
    WebSocketFrame frame = websocket_read_header(feed->rest);
    if (!frame.header_size || frame.length > feed->rest.length - frame.header_size)
        return false;
    Slice whole = bytes_text(take(feed, frame.header_size + (size_t)frame.length));
    if (frame.is_control)
        return true;
    if (frame.is_compressed)
        input_warn(stream->route.stamp.input, stream->route.stamp.frame,
                   "a compressed WebSocket message was not read; turn permessage-deflate off");
    else
        websocket_add_payload(&frame, whole, &stream->unframed);
    if (frame.is_last) {
        Slice message = buffer_slice(&stream->unframed);
        if (sip_starts_datagram(message, false))
            deliver_datagram(feed->decoder, &stream->route, TRANSPORT_WEBSOCKET, bytes_of(message));
        buffer_free(&stream->unframed);
    }
    return true;
}

static bool step_hep(Feed *feed)
{
    if (feed->rest.length < HEP_HEADER_SIZE)
        return false;
    size_t length = be16(bytes_of(feed->rest).data + 4);
    if (!slice_starts(feed->rest, SLICE("HEP3")))
        return enter(feed, STREAM_HUNTING);
    if (length < HEP_HEADER_SIZE)
        length = HEP_HEADER_SIZE;
    if (length > feed->rest.length)
        return false;
    Bytes packet = take(feed, length);
    return hep_decode(feed->decoder, &feed->stream->route, packet);
}

/* The mode that the first bytes show: `STREAM_OPENING` if they are too few, else `STREAM_OTHER`. */
static StreamMode recognise(Slice bytes, StartMatch sip)
{
    StartMatch websocket = websocket_starts_sip(bytes);
    StartMatch hep = starts_with(bytes, SLICE("HEP3"));
    if (sip == START_YES || websocket == START_YES)
        return sip == START_YES ? STREAM_SIP : STREAM_WEBSOCKET;
    if (hep == START_YES)
        return STREAM_HEP;
    bool undecided = sip == START_MAYBE || websocket == START_MAYBE || hep == START_MAYBE;
    return undecided ? STREAM_OPENING : STREAM_OTHER;
}

/* Passes over an HTTP upgrade, or the line of a load balancer's PROXY protocol. */
static bool skip_preamble(Feed *feed, Slice last_line_end)
{
    Slice end = slice_find(feed->rest, last_line_end);
    if (!end.data)
        return feed->rest.length > START_LINE_LIMIT && enter(feed, STREAM_OTHER);
    Slice preamble = bytes_text(take(feed, feed->rest.length - end.length + last_line_end.length));
    Slice protocols = slice_find_nocase(preamble, SLICE("\nSec-WebSocket-Protocol:"));
    protocols = slice_skip(protocols, 1);
    if (slice_find_nocase(slice_next_line(&protocols), SLICE("sip")).data)
        enter(feed, STREAM_WEBSOCKET);
    return true;
}

static bool step_opening(Feed *feed)
{
    if (feed->rest.data[0] == '\r' || feed->rest.data[0] == '\n')
        return take(feed, 1).length;
    StartMatch upgrade = starts_with(feed->rest, SLICE("HTTP/1.1 101"));
    if (upgrade == START_YES || slice_starts(feed->rest, SLICE("GET /")))
        return skip_preamble(feed, SLICE("\r\n\r\n"));
    if (slice_starts(feed->rest, SLICE("PROXY TCP")))
        return skip_preamble(feed, SLICE("\r\n"));
    StreamMode mode = recognise(feed->rest, sip_start_line(feed->rest));
    if (mode == STREAM_OPENING || upgrade == START_MAYBE || feed->rest.length < 8)
        return false;
    if (mode == STREAM_OTHER)
        report_unreadable(feed->decoder, &feed->stream->route, bytes_of(feed->rest));
    return enter(feed, mode);
}

static bool skip(Feed *feed, size_t length)
{
    Stream *stream = feed->stream;
    Slice skipped = bytes_text(take(feed, length));
    stream->skipped += slice_trim(skipped).length;
    stream->skipped_sip = stream->skipped_sip || sip_resembles_middle(skipped);
    if (stream->skipped > HUNT_LIMIT && stream->carried == STREAM_HUNTING)
        enter(feed, STREAM_OTHER);
    return true;
}

static bool step_hunting(Feed *feed)
{
    Stream *stream = feed->stream;
    StreamMode mode = recognise(feed->rest, sip_known_start_line(feed->rest));
    if (mode != STREAM_OTHER)
        return mode != STREAM_OPENING && enter(feed, mode);
    if (stream->skipped == 0 && stream->carried == STREAM_HUNTING && !stream->loss_is_known &&
        report_unreadable(feed->decoder, &stream->route, bytes_of(feed->rest)))
        return enter(feed, STREAM_OTHER);
    /* Binary framings can be found again only at the start of a segment. */
    Slice fresh =
        slice_skip(feed->rest, feed->rest.length - smaller(feed->fresh, feed->rest.length));
    if (fresh.data != feed->rest.data && recognise(fresh, START_NO) != STREAM_OTHER &&
        stream_starts_message(fresh))
        return skip(feed, feed->rest.length - fresh.length);
    for (Slice rest = feed->rest; rest.length;) {
        Slice line = rest;
        slice_cut(&rest, '\n');
        size_t before = feed->rest.length - line.length;
        if (!rest.data) /* keep the unfinished line, which may become a start line */
            return (before || line.length > START_LINE_LIMIT) &&
                   skip(feed, before ? before : line.length - START_LINE_LIMIT / 2);
        Slice start = sip_find_start_line(slice_take(line, line.length - rest.length));
        if (start.data && start.data != feed->rest.data)
            return skip(feed, (size_t)(start.data - feed->rest.data));
    }
    return skip(feed, feed->rest.length);
}

static bool step(Feed *feed)
{
    switch (feed->stream->mode) {
    case STREAM_SIP:
        return step_sip(feed);
    case STREAM_WEBSOCKET:
        return step_websocket(feed);
    case STREAM_HEP:
        return step_hep(feed);
    case STREAM_OPENING:
        return step_opening(feed);
    case STREAM_HUNTING:
        return step_hunting(feed);
    default:
        take(feed, feed->rest.length);
        return false;
    }
}

/* Bytes that filled a gap complete the segments that waited behind it, whatever their frames. */
static Stamp later_of(const Stream *stream, Stamp stamp)
{
    const Stamp *known = &stream->route.stamp;
    if (known->order <= stamp.order)
        return stamp;
    if (stream_size(stream))
        return *known;
    stamp.order = known->order;
    return stamp;
}

void stream_feed(Decoder *decoder, Stream *stream, const Route *route, Slice bytes)
{
    Feed feed = {.decoder = decoder,
                 .stream = stream,
                 .rest = bytes,
                 .fresh = bytes.length,
                 .earlier = stream->route.stamp,
                 .latest = later_of(stream, route->stamp)};
    stream->route = *route;
    stream->route.stamp = feed.latest;
    bool buffered = stream->pending.length;
    if (buffered) {
        buffer_add(&stream->pending, bytes);
        feed.rest = buffer_slice(&stream->pending);
    }
    while (feed.rest.length && step(&feed))
        continue;
    stream->route.stamp = feed.latest;
    bool too_long = is_too_long(&feed);
    if (feed.rest.length == 0)
        buffer_free(&stream->pending);
    else if (buffered)
        buffer_drop_front(&stream->pending, stream->pending.length - feed.rest.length);
    else
        buffer_add(&stream->pending, feed.rest);
    if (too_long)
        stream_break(decoder, stream, END_LOST);
}

static bool break_sip(Decoder *decoder, Stream *stream, StreamEnd end)
{
    Bytes message = bytes_of(buffer_slice(&stream->pending));
    if (!sip_starts_cut_text(bytes_text(message)))
        return false;
    bool ends_line = slice_ends(bytes_text(message), SLICE("\n"));
    bool whole =
        ends_line && stream->framing.body &&
        (end == END_COMPLETE || (end == END_UNKNOWN && sip_framing_is_open(&stream->framing)));
    if (whole)
        message = without_keep_alives(message, &stream->framing);
    message.missing = !whole;
    deliver(decoder, stream, message);
    return true;
}

static bool break_websocket(Decoder *decoder, Stream *stream)
{
    WebSocketFrame frame = websocket_read_header(buffer_slice(&stream->pending));
    if (frame.header_size && !frame.is_control)
        websocket_add_payload(&frame, buffer_slice(&stream->pending), &stream->unframed);
    Bytes message = bytes_of(buffer_slice(&stream->unframed));
    message.missing = 1;
    return sip_starts_datagram(bytes_text(message), true) &&
           deliver_datagram(decoder, &stream->route, TRANSPORT_WEBSOCKET, message);
}

bool stream_break(Decoder *decoder, Stream *stream, StreamEnd end)
{
    if (end != END_LOST)
        stream->route.loss = LOSS_TRACE_END;
    Bytes pending = bytes_of(buffer_slice(&stream->pending));
    pending.missing = 1;
    bool delivered = false;
    if (stream->mode == STREAM_WEBSOCKET)
        delivered = break_websocket(decoder, stream);
    else if (stream->mode == STREAM_HEP)
        delivered = hep_decode(decoder, &stream->route, pending);
    else
        delivered = break_sip(decoder, stream, end);
    if (delivered && stream->carried == STREAM_HUNTING)
        stream->carried = STREAM_SIP;
    stream_free(stream);
    stream->framing = (SipFraming){0};
    stream->loss_is_known |= delivered || end == END_LOST;
    if (stream->mode != STREAM_OTHER)
        stream->mode = STREAM_HUNTING;
    return delivered;
}

void stream_free(Stream *stream)
{
    buffer_free(&stream->pending);
    buffer_free(&stream->unframed);
}
