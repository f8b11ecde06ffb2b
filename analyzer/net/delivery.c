/* The top of every path: a message for the sink, or word of why there is none. */
#include "net/layers.h"

static const struct {
    const char *detail;
    const char *warning; /* takes the protocol, the source and the destination */
} losses[] = {
    [LOSS_SNAP_LENGTH] = {"snap length",
                          "the snap length cut %1$s from %2$s to %3$s; capture again with -s 0"},
    [LOSS_FRAGMENT] = {"lost fragment",
                       "an IP fragment of %1$s from %2$s to %3$s is missing; a capture "
                       "filter on ports drops all fragments but the first, so filter by host"},
    [LOSS_TCP_GAP] = {"TCP gap",
                      "a gap in TCP from %2$s to %3$s: bytes of %1$s are missing from the capture"},
    [LOSS_SCTP_CHUNK] = {"lost SCTP chunk", "an SCTP chunk of %1$s from %2$s to %3$s is missing"},
    [LOSS_TRACE_END] = {"unfinished message",
                        "the end of a %1$s message from %2$s to %3$s is missing: "
                        "the capture shows no more of its stream"},
    [LOSS_SIZE_LIMIT] = {"size limit",
                         "a %1$s message from %2$s to %3$s is longer than the limit of 1 MiB; "
                         "only its start was read"},
    [LOSS_TCP_START] = {"TCP gap",
                        "the start of a %1$s message from %2$s to %3$s is missing: the capture "
                        "joins its TCP stream in the middle of it"},
};
_Static_assert(MESSAGE_SIZE_LIMIT == 1024 * 1024, "a warning above names the limit");

static void warn_about(const Decoder *decoder, const Route *route, const char *format)
{
    char source[ENDPOINT_TEXT_SIZE];
    char destination[ENDPOINT_TEXT_SIZE];
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored                                                                     \
    "-Wformat-nonliteral" /* the formats are the constants of this file */
    input_warn(route->stamp.input, route->stamp.frame, format, decoder->claimants.sought->name,
               endpoint_format(&route->source, source),
               endpoint_format(&route->destination, destination));
#pragma GCC diagnostic pop
}

void report_loss(Decoder *decoder, const Route *route)
{
    warn_about(decoder, route, losses[route->loss].warning);
    outbox_event(&decoder->outbox, route, EVENT_LOSS, losses[route->loss].detail);
}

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
                         .sctp_protocol = route->sctp_protocol};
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
    WireMessage message = message_of(route, transport, bytes);
    deliver(decoder, claimant, route->stamp.order, &message);
    if (bytes.missing && claimant == decoder->claimants.sought->claimant)
        report_loss(decoder, route);
}

/* A handshake or application record (RFC 8446 5.1). */
static bool is_tls(Bytes bytes)
{
    return bytes.length >= 5 && (bytes.data[0] == 22 || bytes.data[0] == 23) &&
           bytes.data[1] == 3 && bytes.data[2] <= 4;
}

/* RFC 3320 section 7. */
static bool is_sigcomp(Bytes bytes)
{
    return bytes.length >= 8 && bytes.data[0] >= 0xF8 && be32(bytes.data) != UINT32_MAX;
}

bool report_unreadable(Decoder *decoder, const Route *route, Bytes bytes)
{
    bool tls = is_tls(bytes);
    if (!tls && !is_sigcomp(bytes))
        return false;
    const SoughtProtocol *sought = decoder->claimants.sought;
    if (!(route->flags & WIRE_IN_ESP) && !route_has_port(route, sought->port) &&
        !route_has_port(route, tls ? sought->tls_port : sought->sigcomp_port)) {
        ++*(tls ? &decoder->hints.tls : &decoder->hints.sigcomp);
        return true;
    }
    warn_about(
        decoder, route,
        tls ? "TLS from %2$s to %3$s hides its %1$s; " TLS_ADVICE
            : "%s from %s to %s is compressed with SigComp, which is not read; " SIGCOMP_ADVICE);
    outbox_event(&decoder->outbox, route, EVENT_ENCRYPTED, tls ? "TLS" : "SigComp");
    return true;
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
        else
            deliver(decoder, *next, route->stamp.order, &message);
        return true;
    }
    return report_unreadable(decoder, route, bytes);
}
