/* The layers that keep no state, from the link up to the message. */
#pragma once

#include <netinet/in.h>

#include "net/bytes.h"
#include "net/decoder.h"

enum { ETHERTYPE_IPV4 = 0x0800, ETHERTYPE_IPV6 = 0x86DD, ETHERTYPE_BRIDGED = 0x6558 };
enum { ETHERTYPE_MPLS = 0x8847, ETHERTYPE_PPP = 0x880B, PROTOCOL_L2TP = 115 };

/* link.c */
void link_decode(Decoder *decoder, Route *route, uint32_t link_type, Bytes bytes);
void ethertype_decode(Decoder *decoder, Route *route, uint16_t type, Bytes bytes);
/* For a carrier that does not say which of the two it holds. */
void ip_or_ethernet_decode(Decoder *decoder, Route *route, Bytes bytes);
/* Whether an Ethernet frame starts here that leads to IP. */
bool ethernet_recognise(Bytes bytes);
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
void l2tp_session_decode(Decoder *decoder, Route *route, Bytes bytes);
/* False if the UDP payload is no tunnel. */
bool udp_tunnel_decode(Decoder *decoder, Route *route, Bytes bytes);

/* hep.c */
/* False if it is not HEP 3. */
bool hep_decode(Decoder *decoder, const Route *route, Bytes bytes);

/* delivery.c */
WireMessage message_of(const Route *route, Transport transport, Bytes bytes);
void deliver(Decoder *decoder, const Claimant *claimant, int64_t order, const WireMessage *message);
/* Passes a datagram to whoever claims it. False if nobody does. */
bool deliver_datagram(Decoder *decoder, const Route *route, Transport transport, Bytes bytes);
/* If bytes are missing the message is marked as cut, and the loss is reported. */
void deliver_message(Decoder *decoder, const Claimant *claimant, const Route *route,
                     Transport transport, Bytes bytes);
/* Whether the sought protocol starts here, after any keep-alives. */
bool starts_sought(const SoughtProtocol *sought, Slice text, bool is_cut);
