/* The layers that keep no state, from the link up to the message. */
#pragma once

#include <netinet/in.h>

#include "net/bytes.h"
#include "net/decoder.h"

#define TLS_ADVICE                                                                                 \
    "decrypt it in Wireshark with a key log, save it with File > Export PDUs to File (OSI layer "  \
    "7), and check that file"
#define SIGCOMP_ADVICE                                                                             \
    "turn SigComp off on the phone, or take the trace from its log or from behind the P-CSCF"

enum { ETHERTYPE_IPV4 = 0x0800, ETHERTYPE_IPV6 = 0x86DD, ETHERTYPE_BRIDGED = 0x6558 };

/* link.c */
void link_decode(Decoder *decoder, Route *route, uint32_t link_type, Bytes bytes);
void ethertype_decode(Decoder *decoder, Route *route, uint16_t type, Bytes bytes);
/* Makes an input unreadable if none of its packets had a link type that is read. */
void link_finish(InputSummary *input);
/* Counts a layer that can nest; false, with a warning, past the limit. */
bool route_descend(Route *route);

/* ip.c */
/* Takes IPv4 or IPv6 with its extension headers off `bytes`, and sets the route's addresses. */
bool ip_read(Route *route, Bytes *bytes, IpHeader *header);
void ip_decode(Decoder *decoder, Route *route, Bytes bytes);
void ip_payload_decode(Decoder *decoder, Route *route, uint8_t protocol, Bytes bytes);
/* Whether an IP packet starts here, judged strictly enough to tell it from random bytes. Gives its
 * whole length, or 0. */
size_t ip_recognise(Bytes bytes);

/* udp.c */
void udp_decode(Decoder *decoder, Route *route, Bytes bytes);

/* icmp.c */
void icmp_decode(Decoder *decoder, Route *route, Bytes bytes);

/* tunnels.c */
void gre_decode(Decoder *decoder, Route *route, Bytes bytes);
/* False if the UDP payload is no tunnel. */
bool udp_tunnel_decode(Decoder *decoder, Route *route, Bytes bytes);

/* exports.c */
void exported_pdu_decode(Decoder *decoder, Route *route, Bytes bytes);
/* False if it is not HEP 3. */
bool hep_decode(Decoder *decoder, const Route *route, Bytes bytes);

/* delivery.c */
WireMessage message_of(const Route *route, Transport transport, Bytes bytes);
void deliver(Decoder *decoder, const Claimant *claimant, int64_t order, const WireMessage *message);
/* Passes a datagram to whoever claims it, or names it as SigComp. False for any other. */
bool deliver_datagram(Decoder *decoder, const Route *route, Transport transport, Bytes bytes);
/* If bytes are missing the message is marked as cut, and the loss is reported. */
void deliver_message(Decoder *decoder, const Claimant *claimant, const Route *route,
                     Transport transport, Bytes bytes);
/* Whether the sought protocol starts here, after any keep-alives. */
bool starts_sought(const SoughtProtocol *sought, Slice text, bool is_cut);
/* Reports that the capture lacks bytes of the sought protocol, for the route's reason. */
void report_loss(Decoder *decoder, const Route *route);
/* Names TLS or SigComp, if that is what the bytes start with. */
bool report_unreadable(Decoder *decoder, const Route *route, Bytes bytes);
