/* Tunnels and mirrors that keep no state: GTP-U, GRE, ERSPAN, VXLAN, Geneve, TZSP, IP in UDP. */
#include "net/layers.h"

enum {
    PORT_GTP_USER = 2152,
    PORT_VXLAN = 4789,
    PORT_GENEVE = 6081,
    PORT_TZSP = 37008,
    PORT_MODEM_EXPORT = 47290,
};
enum { GTP_OPTIONAL_FIELDS = 0x07, GTP_EXTENDED = 0x04, GTP_USER_PACKET = 255 };
enum { VXLAN_FLAGS = 0x08000000 }; /* RFC 7348; by these it is known on any port */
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
    uint8_t extension = flags & GTP_EXTENDED && bytes.length >= 12 ? bytes.data[11] : 0;
    bytes = bytes_skip(bytes, flags & GTP_OPTIONAL_FIELDS ? 12 : 8);
    /* IPsec around the tunnel guards the backhaul, and says nothing about the phone. */
    route->flags = WIRE_IN_GTP | (route->flags & WIRE_EXPORTED);
    while (extension) {
        size_t size = bytes.length ? (size_t)bytes.data[0] * 4 : 0;
        if (size == 0 || size > bytes.length)
            return;
        if (extension == GTP_PDU_SESSION_CONTAINER)
            note_direction(decoder, route, bytes.data[1] >> 4);
        extension = bytes.data[size - 1];
        bytes = bytes_skip(bytes, size);
    }
    ip_decode(decoder, route, bytes);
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

bool udp_tunnel_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < 8)
        return false;
    const uint8_t *at = bytes.data;
    uint16_t port = route->destination.port;
    if (is_gtp(route, bytes)) {
        gtp_decode(decoder, route, bytes);
    } else if (be32(at) == VXLAN_FLAGS || (port == PORT_VXLAN && at[0] == VXLAN_FLAGS >> 24)) {
        ethertype_decode(decoder, route, ETHERTYPE_BRIDGED, bytes_skip(bytes, 8));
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
