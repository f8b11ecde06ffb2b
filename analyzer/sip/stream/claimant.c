/* Claims datagrams and streams for SIP by their content, whatever the port. */
#include "sip/stream/claimant.h"

#include "sip/scan.h"
#include "sip/stream/challenge_keys.h"
#include "sip/stream/framing.h"
#include "sip/stream/start_line.h"

static bool claims(const WireMessage *message)
{
    Slice text = slice_skip(message->text, sip_leading_blanks(message->text));
    return message->missing ? sip_starts_cut_text(text) : sip_start_line(text) == START_YES;
}

/* Wireshark and HEP agents write TCP for all that runs over it. Only the Via knows better. */
static Transport transport_over_tcp(Slice message)
{
    slice_next_line(&message);
    Slice via = sip_scan_value(&message, SLICE("Via"), 'v');
    slice_cut(&via, '/');
    slice_cut(&via, '/');
    Slice name = slice_next_word(&via);
    if (slice_equal_nocase(name, SLICE("WS")) || slice_equal_nocase(name, SLICE("WSS")))
        return TRANSPORT_WEBSOCKET;
    return slice_equal_nocase(name, SLICE("TLS")) ? TRANSPORT_TLS : TRANSPORT_TCP;
}

static void take(const TraceSink *sink, const WireMessage *message)
{
    WireMessage corrected;
    if (message->flags & WIRE_EXPORTED && message->transport == TRANSPORT_TCP) {
        corrected = *message;
        corrected.transport = transport_over_tcp(message->text);
        message = &corrected;
    }
    sink->message(sink->context, message);
}

/* A PRACK that lost its first two bytes is no ACK. */
static bool is_remnant(Slice message)
{
    return slice_starts(message, SLICE("ACK ")) && slice_find(message, SLICE(" PRACK\r")).data;
}

const Claimant sip_claimant = {claims, &sip_framing, challenge_keys_learn, take};

const SoughtProtocol sip_protocol = {
    .claimant = &sip_claimant,
    .name = "SIP",
    .port = 5060,
    .tls_port = 5061,
    .sigcomp_port = 5555,
    .shortest = 200,
    .leading_filler = sip_leading_blanks,
    .find_start = sip_find_start_line,
    .is_remnant = is_remnant,
    .resembles_middle = sip_resembles_middle,
};
