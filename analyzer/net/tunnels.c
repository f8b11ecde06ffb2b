/* Tunnels and mirrors that keep no state: GTP-U, GRE, ERSPAN, VXLAN, Geneve, L2TP, TZSP and IP
 * in UDP. */
#include "net/layers.h"

enum {
    PORT_L2TP = 1701,
    PORT_GTP_USER = 2152,
    PORT_VXLAN = 4789,
    PORT_VXLAN_GPE = 4790,
    PORT_GENEVE = 6081,
    PORT_VXLAN_LINUX = 8472,
    PORT_TZSP = 37008,
    PORT_MODEM_EXPORT = 47290,
};
enum { GTP_OPTIONAL_FIELDS = 0x07, GTP_EXTENDED = 0x04, GTP_USER_PACKET = 255 };
enum { VXLAN_FLAGS = 0x08000000 }; /* RFC 7348; by these it is known on any port */
enum { VXLAN_HAS_ID = 0x08, VXLAN_HAS_PROTOCOL = 0x04, VXLAN_UNUSED = 0x70 };
enum { L2TP_CONTROL = 0x80, L2TP_LENGTH = 0x40, L2TP_SEQUENCE = 0x08, L2TP_OFFSET = 0x02 };
enum { GTP_PDU_SESSION_CONTAINER = 0x85 };
enum { GRE_CHECKSUM = 0x8000, GRE_KEY = 0x2000, GRE_SEQUENCE = 0x1000, GRE_ACKNOWLEDGEMENT = 0x80 };
enum { ETHERTYPE_ERSPAN = 0x88BE, ETHERTYPE_ERSPAN_3 = 0x22EB };

/* TS 38.415 5.5.3.1: PDU type 0 is downlink and 1 uplink. Traffic generators write one type on
 * every packet, so it proves nothing until the trace has shown both. */
static void note_direction(Decoder *decoder, Route *route, uint8_t pdu_type)
{
    if (pdu_type > 1)
        return;
    uint32_t direction = pdu_type ? WIRE_UPLINK : WIRE_DOWNLINK;
    decoder->gtp_directions |= direction;
    if (decoder->gtp_directions == (WIRE_UPLINK | WIRE_DOWNLINK))
        route->flags |= direction;
}

/* TS 29.281 clause 5. */
static void gtp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    uint8_t flags = bytes.data[0];
    route->teid = be32(bytes.data + 4);
    route->tunnel_end = route->destination.address;
    route->sequence = (WireSequence){0};
    uint8_t extension = flags & GTP_EXTENDED && bytes.length >= 12 ? bytes.data[11] : 0;
    bytes = bytes_skip(bytes, flags & GTP_OPTIONAL_FIELDS ? 12 : 8);
    /* IPsec around the tunnel guards the backhaul, and says nothing about the phone. */
    route->flags = WIRE_IN_GTP | (route->flags & (WIRE_EXPORTED | WIRE_FROM_LOG | WIRE_UNDATED));
    while (extension) {
        size_t size = bytes.length ? (size_t)bytes.data[0] * 4 : 0;
        if (size == 0 || size > bytes.length)
            return;
        if (extension == GTP_PDU_SESSION_CONTAINER)
            note_direction(decoder, route, bytes.data[1] >> 4);
        extension = bytes.data[size - 1];
        bytes = bytes_skip(bytes, size);
    }
    ip_or_ethernet_decode(decoder, route, bytes);
}

static bool is_gtp(const Route *route, Bytes bytes)
{
    return bytes.data[0] >> 4 == 3 && bytes.data[1] == GTP_USER_PACKET &&
           (route_has_port(route, PORT_GTP_USER) || be16(bytes.data + 2) + 8U == bytes_sent(bytes));
}

/* Type I has no header and type II has eight bytes; only II is sent with a GRE sequence number.
 * Type III has twelve, eight more if its last bit is set, and may mirror IP without Ethernet. */
static void erspan_decode(Decoder *decoder, Route *route, uint16_t type, bool sequenced,
                          Bytes bytes)
{
    if (bytes.length < 12)
        return;
    size_t size = sequenced ? 8 : 0;
    bool bare_ip = false;
    if (type == ETHERTYPE_ERSPAN_3) {
        size = bytes.data[11] & 1 ? 20 : 12;
        bare_ip = (bytes.data[10] >> 2 & 0x1F) == 2;
    }
    ethertype_decode(decoder, route, bare_ip ? ETHERTYPE_IPV4 : ETHERTYPE_BRIDGED,
                     bytes_skip(bytes, size));
}

/* RFC 2784 and 2890, and version 1 of RFC 2637. */
void gre_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < 4)
        return;
    uint16_t flags = be16(bytes.data);
    uint16_t type = be16(bytes.data + 2);
    int fields =
        __builtin_popcount(flags & (GRE_CHECKSUM | GRE_KEY | GRE_SEQUENCE | GRE_ACKNOWLEDGEMENT));
    bytes = bytes_skip(bytes, 4 + 4 * (size_t)fields);
    if (type == ETHERTYPE_ERSPAN || type == ETHERTYPE_ERSPAN_3)
        erspan_decode(decoder, route, type, flags & GRE_SEQUENCE, bytes);
    else
        ethertype_decode(decoder, route, type, bytes);
}

/* MikroTik's mirror: four bytes, then tags up to tag 1. Tag 0 is padding and has no length. */
static void tzsp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    bytes = bytes_skip(bytes, 4);
    while (bytes.length >= 2 && bytes.data[0] != 1)
        bytes = bytes_skip(bytes, bytes.data[0] ? 2U + bytes.data[1] : 1);
    ethertype_decode(decoder, route, ETHERTYPE_BRIDGED, bytes_skip(bytes, 1));
}

/* On its ports, VXLAN may have the flags of group policy and of GPE. */
static bool is_vxlan(uint16_t port, const uint8_t *at)
{
    return be32(at) == VXLAN_FLAGS ||
           ((port == PORT_VXLAN || port == PORT_VXLAN_GPE || port == PORT_VXLAN_LINUX) &&
            (at[0] & (VXLAN_HAS_ID | VXLAN_UNUSED)) == VXLAN_HAS_ID && at[7] == 0);
}

static void vxlan_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    static const uint16_t types[] = {
        ETHERTYPE_BRIDGED, ETHERTYPE_IPV4, ETHERTYPE_IPV6, ETHERTYPE_BRIDGED, 0, ETHERTYPE_MPLS};
    enum { NSH = 4 };
    size_t protocol = bytes.data[0] & VXLAN_HAS_PROTOCOL ? bytes.data[3] : 0;
    bytes = bytes_skip(bytes, 8);
    if (protocol == NSH && bytes.length >= 8) { /* RFC 8300 numbers the protocols alike */
        protocol = bytes.data[3];
        bytes = bytes_skip(bytes, (size_t)(bytes.data[1] & 0x3F) * 4);
    }
    if (protocol < COUNT_OF(types))
        ethertype_decode(decoder, route, types[protocol], bytes);
}

/* RFC 3931 4.1: only the control connection says whether a cookie and a sublayer follow the
 * session's id, and what it carries. */
void l2tp_session_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    for (size_t size = 4; size <= 16 && bytes.length > size + 4 && be32(bytes.data); size += 4) {
        Bytes rest = bytes_skip(bytes, size);
        bool is_ppp = ip_recognise(bytes_skip(rest, be16(rest.data) == 0xFF03 ? 4 : 2));
        if (ethernet_recognise(rest) || ip_recognise(rest))
            ip_or_ethernet_decode(decoder, route, rest);
        else if (is_ppp)
            ethertype_decode(decoder, route, ETHERTYPE_PPP, rest);
        else
            continue;
        return;
    }
}

static bool is_l2tp(const Route *route, const uint8_t *at)
{
    return route_has_port(route, PORT_L2TP) && !(at[0] & L2TP_CONTROL) &&
           (at[1] == 2 || at[1] == 3);
}

/* Version 2 carries PPP (RFC 2661 3.1). */
static void l2tp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    uint8_t flags = bytes.data[0];
    if (bytes.data[1] == 3) {
        l2tp_session_decode(decoder, route, bytes_skip(bytes, 4));
        return;
    }
    bytes =
        bytes_skip(bytes, 6 + (flags & L2TP_LENGTH ? 2U : 0) + (flags & L2TP_SEQUENCE ? 4U : 0));
    if (flags & L2TP_OFFSET && bytes.length >= 2)
        bytes = bytes_skip(bytes, 2U + be16(bytes.data));
    ethertype_decode(decoder, route, ETHERTYPE_PPP, bytes);
}

bool udp_tunnel_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < 8)
        return false;
    const uint8_t *at = bytes.data;
    uint16_t port = route->destination.port;
    if (is_gtp(route, bytes)) {
        gtp_decode(decoder, route, bytes);
    } else if (is_vxlan(port, at)) {
        vxlan_decode(decoder, route, bytes);
    } else if (is_l2tp(route, at)) {
        l2tp_decode(decoder, route, bytes);
    } else if (port == PORT_GENEVE && at[0] >> 6 == 0 && (at[1] & 0x3F) == 0) {
        ethertype_decode(decoder, route, be16(at + 2), bytes_skip(bytes, 8 + (size_t)at[0] * 4));
    } else if (port == PORT_TZSP && at[0] == 1 && be16(at + 2) == 1) {
        tzsp_decode(decoder, route, bytes);
    } else if (ip_recognise(bytes) == bytes_sent(bytes) ||
               (port == PORT_MODEM_EXPORT && ip_recognise(bytes))) {
        /* SCAT makes up the IP and UDP headers around the SIP in a modem's log. */
        route->flags |= port == PORT_MODEM_EXPORT ? WIRE_EXPORTED : 0;
        ip_decode(decoder, route, bytes);
    } else {
        return false;
    }
    return true;
}
