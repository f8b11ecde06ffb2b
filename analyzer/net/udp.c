#include "net/layers.h"
#include "net/sip_start.h"

enum {
    UDP_HEADER_SIZE = 8,
    RTP_HEADER_SIZE = 12,
    FIRST_USER_PORT = 1024,
    PORT_NAT_TRAVERSAL = 4500
};

/* RFC 5761 section 4: what would be payload types 64 to 95 is RTCP. */
static bool is_rtp(const Route *route, Bytes bytes)
{
    return (bytes.data[1] & 0x60) != 0x40 && bytes_sent(bytes) >= RTP_HEADER_SIZE &&
           route->source.port >= FIRST_USER_PORT && route->destination.port >= FIRST_USER_PORT;
}

/* Port 4500 is ESP (RFC 3948), except for IKE behind four zero bytes and for SIP itself. */
static void nat_traversal_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < 8 || be32(bytes.data) == 0)
        return;
    if (sip_starts_datagram(bytes_text(bytes), bytes.missing))
        deliver_datagram(decoder, route, TRANSPORT_UDP, bytes);
    else if (bytes.data[0] >> 6 == 2 && bytes_sent(bytes) % 4)
        outbox_rtp(&decoder->outbox, route); /* ESP is always a multiple of four bytes */
    else
        esp_decode(decoder, route, bytes);
}

void udp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < UDP_HEADER_SIZE + 2)
        return;
    route->source.port = be16(bytes.data);
    route->destination.port = be16(bytes.data + 2);
    size_t length = be16(bytes.data + 4);
    if (length >= UDP_HEADER_SIZE + 2) {
        bytes = bytes_sized(bytes, length);
        route->open_ended = false;
    }
    bytes = bytes_skip(bytes, UDP_HEADER_SIZE);
    if (route_has_port(route, PORT_NAT_TRAVERSAL)) {
        nat_traversal_decode(decoder, route, bytes);
    } else if (bytes.data[0] >> 6 == 2) { /* RTP's version; no SIP or tunnel starts so */
        if (is_rtp(route, bytes))
            outbox_rtp(&decoder->outbox, route);
    } else if (!udp_tunnel_decode(decoder, route, bytes) && !hep_decode(decoder, route, bytes)) {
        deliver_datagram(decoder, route, TRANSPORT_UDP, bytes);
    }
}
