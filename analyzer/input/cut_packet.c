/* Looks at the innermost payload of a cut packet. It is not decoded like the others, since half a
 * packet must not change what is known of a connection. */
#include "input/cut_packet.h"

#include "input/ip_search.h"

enum { TELLING_SIZE = 4, TEXT_SIZE = 32, UDP_SIZE = 8, TCP_SIZE = 20, SCTP_DATA_AT = 28 };

/* SIP's own, then tunnels and mirrors, whose inner packet may be the part that is missing. */
static bool is_telling_port(size_t port)
{
    static const uint16_t ports[] = {5060, 5061, 5555, 1701, 2152,  4500, 4789,
                                     4790, 6081, 8472, 9060, 37008, 47290};
    for (size_t i = 0; i < COUNT_OF(ports); i++)
        if (port == ports[i])
            return true;
    return false;
}

static bool is_text(Slice bytes)
{
    for (size_t i = 0; i < bytes.length && i < TEXT_SIZE; i++)
        if (((uint8_t)bytes.data[i] < ' ' && !ascii_is_space(bytes.data[i])) ||
            (uint8_t)bytes.data[i] > '~')
            return false;
    return true;
}

static bool payload_may_hold_sip(Slice payload, uint8_t protocol)
{
    bool websocket = protocol == IP_TCP &&
                     (slice_starts(payload, SLICE("\x81")) || slice_starts(payload, SLICE("\x82")));
    bool http = slice_starts(payload, SLICE("GET /")) || slice_starts(payload, SLICE("POST /")) ||
                slice_find(payload, SLICE("HTTP/1.")).data;
    return payload.length < TELLING_SIZE || websocket || slice_starts(payload, SLICE("HEP3")) ||
           (is_text(payload) && !http);
}

static bool transport_may_hold_sip(Slice bytes, const IpPlace *ip)
{
    size_t header = ip->protocol == IP_UDP    ? UDP_SIZE
                    : ip->protocol == IP_TCP  ? TCP_SIZE
                    : ip->protocol == IP_SCTP ? SCTP_DATA_AT
                                              : 0;
    if (!header || bytes.length < header)
        return true;
    if (ip->protocol == IP_TCP)
        header = (size_t)((uint8_t)bytes.data[12] >> 4) * 4;
    return ip->size != ip->header_size + header &&
           (is_telling_port(big_endian_16(bytes, 0)) || is_telling_port(big_endian_16(bytes, 2)) ||
            payload_may_hold_sip(slice_skip(bytes, header), ip->protocol));
}

static bool is_arp(const Packet *packet, Slice bytes)
{
    size_t type_at = packet->link_type == LINK_ETHERNET ? 12 : 14;
    return (packet->link_type == LINK_ETHERNET || packet->link_type == LINK_COOKED) &&
           slice_starts(slice_skip(bytes, type_at), SLICE("\x08\x06"));
}

bool cut_packet_may_hold_sip(const Packet *packet)
{
    Slice bytes = {(const char *)packet->data, packet->length};
    size_t missing =
        packet->original_length > packet->length ? packet->original_length - packet->length : 0;
    IpPlace ip;
    if (!ip_search(bytes, missing, &ip))
        return !is_arp(packet, bytes);
    Slice content = slice_skip(bytes, ip.offset + ip.header_size);
    for (IpPlace inner; ip.protocol != IP_ICMP && ip.protocol != IP_ICMP_V6; ip = inner) {
        if (!ip.protocol || !ip_search(content, missing, &inner))
            return slice_find(bytes, SLICE("SIP/2.0")).data || transport_may_hold_sip(content, &ip);
        content = slice_skip(content, inner.offset + inner.header_size);
    }
    return false;
}
