/* The top of every path: a message for the sink, or word of why there is none. */
#include "net/layers.h"
#include "net/sip_start.h"

static const struct {
    const char *detail;
    const char *warning; /* takes the source and the destination */
} losses[] = {
    [LOSS_SNAP_LENGTH] = {"snap length",
                          "the snap length cut SIP from %s to %s; capture again with -s 0"},
    [LOSS_FRAGMENT] = {"lost fragment",
                       "an IP fragment of SIP from %s to %s is missing; a capture "
                       "filter on ports drops all fragments but the first, so filter by host"},
    [LOSS_TCP_GAP] = {"TCP gap",
                      "a gap in TCP from %s to %s: bytes of SIP are missing from the capture"},
    [LOSS_SCTP_CHUNK] = {"lost SCTP chunk", "an SCTP chunk of SIP from %s to %s is missing"},
    [LOSS_TRACE_END] = {"unfinished message", "the end of a SIP message from %s to %s is missing: "
                                              "the capture shows no more of its stream"},
    [LOSS_SIZE_LIMIT] = {"size limit",
                         "a SIP message from %s to %s is longer than the limit of 1 MiB; "
                         "only its start was read"},
    [LOSS_TCP_START] = {"TCP gap",
                        "the start of a SIP message from %s to %s is missing: the capture "
                        "joins its TCP stream in the middle of it"},
};
_Static_assert(MESSAGE_SIZE_LIMIT == 1024 * 1024, "a warning above names the limit");

static void warn_about(const Route *route, const char *format)
{
    char source[ENDPOINT_TEXT_SIZE];
    char destination[ENDPOINT_TEXT_SIZE];
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored                                                                     \
    "-Wformat-nonliteral" /* the formats are the constants of this file */
    input_warn(route->stamp.input, route->stamp.frame, format,
               endpoint_format(&route->source, source),
               endpoint_format(&route->destination, destination));
#pragma GCC diagnostic pop
}

void report_loss(Decoder *decoder, const Route *route)
{
    warn_about(route, losses[route->loss].warning);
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
                         .flags = flags};
}

void deliver_message(Decoder *decoder, const Route *route, Transport transport, Bytes bytes)
{
    Route limited;
    if (bytes.length > MESSAGE_SIZE_LIMIT) {
        bytes = bytes_at(bytes.data, MESSAGE_SIZE_LIMIT, 1);
        limited = *route;
        limited.loss = LOSS_SIZE_LIMIT;
        route = &limited;
    }
    WireMessage message = message_of(route, transport, bytes);
    challenge_keys_learn(&decoder->esp.challenges, message.text);
    outbox_message(&decoder->outbox, route->stamp.order, &message);
    if (bytes.missing)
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
    bool sip_is_likely = route->flags & WIRE_IN_ESP || route_has_port(route, PORT_SIP) ||
                         route_has_port(route, tls ? PORT_SIP_TLS : PORT_SIGCOMP);
    if (!sip_is_likely) {
        ++*(tls ? &decoder->hints.tls : &decoder->hints.sigcomp);
        return true;
    }
    warn_about(
        route,
        tls ? "TLS from %s to %s hides its SIP; " TLS_ADVICE
            : "SIP from %s to %s is compressed with SigComp, which is not read; " SIGCOMP_ADVICE);
    outbox_event(&decoder->outbox, route, EVENT_ENCRYPTED, tls ? "TLS" : "SigComp");
    return true;
}

bool deliver_datagram(Decoder *decoder, const Route *route, Transport transport, Bytes bytes)
{
    if (!sip_starts_datagram(bytes_text(bytes), bytes.missing))
        return report_unreadable(decoder, route, bytes);
    deliver_message(decoder, route, transport,
                    bytes_skip(bytes, sip_leading_blanks(bytes_text(bytes))));
    return true;
}
