/* The top of every path: makes a message of a payload, for whoever claims it. */
#include "net/layers.h"

WireMessage message_of(const Route *route, Transport transport, Bytes bytes)
{
    uint32_t flags = route->flags | (bytes.missing ? WIRE_CUT : 0);
    /* Copies from both legs of a call between two phones prove neither direction. */
    if (flags & WIRE_UPLINK && flags & WIRE_DOWNLINK)
        flags &= ~(uint32_t)(WIRE_UPLINK | WIRE_DOWNLINK);
    return (WireMessage){.text = bytes_text(bytes),
                         .input = route->stamp.input,
                         .frame = route->stamp.frame,
                         .time = route->stamp.time,
                         .source = route->source,
                         .destination = route->destination,
                         .transport = transport,
                         .flags = flags,
                         .missing = bytes.missing,
                         .sctp_protocol = route->sctp_protocol,
                         .sequence = route->sequence,
                         .teid = route->teid,
                         .tunnel_end = route->tunnel_end};
}

void deliver(Decoder *decoder, const Claimant *claimant, int64_t order, const WireMessage *message)
{
    if (claimant == decoder->claimants.sought->claimant)
        message->input->sip_messages++;
    if (claimant->preview)
        claimant->preview(message, &decoder->esp.challenges);
    outbox_message(&decoder->outbox, claimant, order, message);
}

void deliver_message(Decoder *decoder, const Claimant *claimant, const Route *route,
                     Transport transport, Bytes bytes)
{
    Route limited;
    if (bytes.length > MESSAGE_SIZE_LIMIT) {
        bytes = bytes_at(bytes.data, MESSAGE_SIZE_LIMIT, 1);
        limited = *route;
        limited.loss = LOSS_SIZE_LIMIT;
        route = &limited;
    }
    if (route->original_frame && export_is_repeat(&decoder->exports, route, bytes))
        return;
    WireMessage message = message_of(route, transport, bytes);
    deliver(decoder, claimant, route->stamp.order, &message);
    if (bytes.missing && claimant == decoder->claimants.sought->claimant)
        report_loss(decoder, route);
}

bool starts_sought(const SoughtProtocol *sought, Slice text, bool is_cut)
{
    text = slice_skip(text, sought->leading_filler(text));
    return sought->claimant->framing->starts(text, is_cut ? AT_PIECE : AT_BOUNDARY) == START_YES;
}

bool deliver_datagram(Decoder *decoder, const Route *route, Transport transport, Bytes bytes)
{
    const SoughtProtocol *sought = decoder->claimants.sought;
    WireMessage message = message_of(route, transport, bytes);
    for (const Claimant *const *next = decoder->claimants.all; *next; next++) {
        if (!(*next)->claims || !(*next)->claims(&message))
            continue;
        if (*next == sought->claimant)
            deliver_message(decoder, *next, route, transport,
                            bytes_skip(bytes, sought->leading_filler(message.text)));
        else if (!route->original_frame || !export_is_repeat(&decoder->exports, route, bytes))
            deliver(decoder, *next, route->stamp.order, &message);
        return true;
    }
    if (!report_unclaimed(decoder, route, bytes) &&
        route_may_be_sought(decoder, route, sought->port) &&
        sought->resembles_middle(message.text)) {
        Route lost = *route;
        lost.loss = LOSS_NO_START;
        report_loss(decoder, &lost);
    }
    return false;
}
