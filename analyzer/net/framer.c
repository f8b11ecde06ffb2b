/* Steps through the bytes of a TCP stream in the mode that they show. */
#include "net/framer.h"

#include "net/hunt.h"
#include "net/layers.h"
#include "net/limits.h"
#include "net/tls/channel.h"
#include "net/websocket.h"

enum { HEP_HEADER_SIZE = 6 };

static bool is_too_long(Feed *feed)
{
    if (feed->rest.length + feed->framer->unframed.length <= MESSAGE_SIZE_LIMIT)
        return false;
    feed->framer->route.loss = LOSS_SIZE_LIMIT;
    return true;
}

/* The route of the message that is passed on now. */
static Route route_of_message(Framer *framer)
{
    Route route = framer->route;
    route.flags &= ~(uint32_t)WIRE_AFTER_GAP;
    route.sequence.run = route.flags & WIRE_EXPORTED ? 0 : framer->run;
    route.flags |= route.sequence.run && framer->is_after_gap ? WIRE_AFTER_GAP : 0;
    framer->is_after_gap = false;
    return route;
}

static void pass_on(Decoder *decoder, Framer *framer, const FramingNotes *notes, Bytes message)
{
    const SoughtProtocol *sought = decoder->claimants.sought;
    const Claimant *claimant = framer->claimant;
    if (!message.missing && claimant->framing->trim)
        message = bytes_of(claimant->framing->trim(notes, bytes_text(message)));
    Route route = route_of_message(framer);
    if (claimant == sought->claimant)
        fingerprints_add(&framer->passed, bytes_text(message));
    if (!framer->was_hunted || claimant != sought->claimant ||
        !sought->is_remnant(bytes_text(message)))
        deliver_message(decoder, claimant, &route,
                        framer->is_in_tls ? TRANSPORT_TLS : TRANSPORT_TCP, message);
    framer->was_hunted = false;
}

static bool step_claimed(Feed *feed)
{
    Framer *framer = feed->framer;
    const Framing *framing = framer->claimant->framing;
    if (!framer->in_message) {
        size_t filler = framer->claimant == feed->sought->claimant
                            ? feed->sought->leading_filler(feed->rest)
                            : 0;
        if (filler)
            return feed_take(feed, filler).length;
        StartMatch match = framing->starts(feed->rest, AT_BOUNDARY);
        if (match != START_YES)
            return match == START_NO && feed_enter(feed, MODE_HUNTING);
        framer->in_message = true;
    }
    size_t length = framing->find_end(&framer->notes, feed->rest);
    if (!length)
        return false;
    FramingNotes notes = framer->notes;
    pass_on(feed->decoder, framer, &notes, feed_take(feed, length));
    return true;
}

static bool pass_on_unframed(Decoder *decoder, Framer *framer, bool is_cut)
{
    Bytes message = bytes_of(buffer_slice(&framer->unframed));
    message.missing = is_cut;
    if (!starts_sought(decoder->claimants.sought, bytes_text(message), is_cut))
        return false;
    Route route = route_of_message(framer);
    return deliver_datagram(decoder, &route, TRANSPORT_WEBSOCKET, message);
}

static bool step_websocket(Feed *feed)
{
    Framer *framer = feed->framer;
    WebSocketFrame frame = websocket_read_header(feed->rest);
    if (!frame.header_size || frame.length > feed->rest.length - frame.header_size)
        return false;
    Slice whole = bytes_text(feed_take(feed, frame.header_size + (size_t)frame.length));
    if (frame.is_control)
        return true;
    if (frame.is_compressed)
        input_incomplete(
            framer->route.stamp.input, framer->route.stamp.frame,
            "a compressed WebSocket message was not read; turn permessage-deflate off");
    else
        websocket_add_payload(&frame, whole, &framer->unframed);
    if (frame.is_last) {
        pass_on_unframed(feed->decoder, framer, false);
        buffer_free(&framer->unframed);
    }
    return true;
}

static bool step_hep(Feed *feed)
{
    if (feed->rest.length < HEP_HEADER_SIZE)
        return false;
    size_t length = be16(bytes_of(feed->rest).data + 4);
    if (!slice_starts(feed->rest, SLICE("HEP3")))
        return feed_enter(feed, MODE_HUNTING);
    if (length < HEP_HEADER_SIZE)
        length = HEP_HEADER_SIZE;
    if (length > feed->rest.length)
        return false;
    Bytes packet = feed_take(feed, length);
    return hep_decode(feed->decoder, &feed->framer->route, packet);
}

static bool step_tls(Feed *feed)
{
    size_t length = tls_channel_measure(feed->rest);
    if (length && !tls_channel_take(feed->decoder, feed->framer, feed_take(feed, length)))
        feed->framer->mode = MODE_OTHER;
    return length;
}

static bool step(Feed *feed)
{
    switch (feed->framer->mode) {
    case MODE_CLAIMED:
        return step_claimed(feed);
    case MODE_WEBSOCKET:
        return step_websocket(feed);
    case MODE_HEP:
        return step_hep(feed);
    case MODE_TLS:
        return step_tls(feed);
    case MODE_OPENING:
        return step_opening(feed);
    case MODE_HUNTING:
        return step_hunting(feed);
    default:
        feed_take(feed, feed->rest.length);
        return false;
    }
}

/* Bytes that filled a gap complete the segments that waited behind it, whatever their frames. */
static Stamp later_of(const Framer *framer, Stamp stamp)
{
    const Stamp *known = &framer->route.stamp;
    if (known->order <= stamp.order)
        return stamp;
    if (framer_size(framer))
        return *known;
    stamp.order = known->order;
    return stamp;
}

void framer_feed(Decoder *decoder, Framer *framer, const Route *route, Slice bytes)
{
    Feed feed = {.decoder = decoder,
                 .sought = decoder->claimants.sought,
                 .framer = framer,
                 .rest = bytes,
                 .fresh = bytes.length,
                 .earlier = framer->route.stamp,
                 .latest = later_of(framer, route->stamp)};
    uint32_t fragmented = framer_size(framer) ? framer->route.flags & WIRE_FRAGMENTED : 0;
    if (!framer->run)
        framer->run = ++decoder->runs;
    framer->route = *route;
    framer->route.flags |= fragmented;
    framer->route.stamp = feed.latest;
    bool buffered = framer->pending.length;
    if (buffered) {
        buffer_add(&framer->pending, bytes);
        feed.rest = buffer_slice(&framer->pending);
    }
    while (feed.rest.length && step(&feed))
        continue;
    framer->route.stamp = feed.latest;
    bool too_long = is_too_long(&feed);
    if (feed.rest.length == 0)
        buffer_free(&framer->pending);
    else if (buffered)
        buffer_drop_front(&framer->pending, framer->pending.length - feed.rest.length);
    else
        buffer_add(&framer->pending, feed.rest);
    if (too_long)
        framer_break(decoder, framer, END_LOST, 0);
}

static bool break_claimed(Decoder *decoder, Framer *framer, FramerEnd end)
{
    const Claimant *sought = decoder->claimants.sought->claimant;
    if (framer->mode != MODE_CLAIMED)
        framer->claimant = sought;
    const Framing *framing = framer->claimant->framing;
    Bytes message = bytes_of(buffer_slice(&framer->pending));
    if (!message.length || framing->starts(bytes_text(message), AT_PIECE) != START_YES)
        return false;
    message.missing = end == END_LOST || !framing->is_whole ||
                      !framing->is_whole(&framer->notes, bytes_text(message), end == END_COMPLETE);
    pass_on(decoder, framer, &framer->notes, message);
    return framer->claimant == sought;
}

static bool break_websocket(Decoder *decoder, Framer *framer)
{
    WebSocketFrame frame = websocket_read_header(buffer_slice(&framer->pending));
    if (frame.header_size && !frame.is_control)
        websocket_add_payload(&frame, buffer_slice(&framer->pending), &framer->unframed);
    return pass_on_unframed(decoder, framer, true);
}

bool framer_break(Decoder *decoder, Framer *framer, FramerEnd end, size_t missed)
{
    if (end != END_LOST)
        framer->route.loss = LOSS_TRACE_END;
    Bytes pending = bytes_of(buffer_slice(&framer->pending));
    pending.missing = 1;
    bool delivered = false;
    if (framer->plain)
        delivered = tls_channel_break(decoder, framer, end, missed);
    else if (framer->mode == MODE_WEBSOCKET)
        delivered = break_websocket(decoder, framer);
    else if (framer->mode == MODE_HEP)
        delivered = hep_decode(decoder, &framer->route, pending);
    else
        delivered = break_claimed(decoder, framer, end);
    framer->has_carried |= delivered;
    buffer_free(&framer->pending);
    buffer_free(&framer->unframed);
    framer->is_after_gap |= end == END_LOST;
    framer->run = end == END_COMPLETE ? framer->run : 0;
    framer->notes = (FramingNotes){0};
    framer->in_message = false;
    framer->loss_is_known |= delivered || end == END_LOST;
    if (framer->mode != MODE_OTHER && framer->mode != MODE_TLS)
        framer->mode = MODE_HUNTING;
    return delivered;
}

size_t framer_size(const Framer *framer)
{
    return framer->pending.length + framer->unframed.length +
           (framer->plain ? tls_channel_size(framer) : 0);
}

void framer_free(Framer *framer)
{
    tls_channel_close(framer);
    buffer_free(&framer->pending);
    buffer_free(&framer->unframed);
}
