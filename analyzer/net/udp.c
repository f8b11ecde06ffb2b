/* UDP (RFC 768): its payload is ESP, a tunnel or a message. */
#include "net/layers.h"

enum { UDP_HEADER_SIZE = 8, PORT_NAT_TRAVERSAL = 4500 };

/* Port 4500 is ESP (RFC 3948), except for IKE behind four zero bytes and for what plainly is not.
 */
static void nat_traversal_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < 8 || be32(bytes.data) == 0)
        return;
    /* ESP is always a multiple of four bytes. */
    if (starts_sought(decoder->claimants.sought, bytes_text(bytes), bytes.missing) ||
        (bytes.data[0] >> 6 == 2 && bytes_sent(bytes) % 4))
        deliver_datagram(decoder, route, TRANSPORT_UDP, bytes);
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
    if (route_has_port(route, PORT_NAT_TRAVERSAL))
        nat_traversal_decode(decoder, route, bytes);
    else if ((bytes.data[0] & 0xC8) == 0x80 || /* nearly all: RTP, which no tunnel resembles */
             (!udp_tunnel_decode(decoder, route, bytes) && !hep_decode(decoder, route, bytes)))
        deliver_datagram(decoder, route, TRANSPORT_UDP, bytes);
}
