/* IPv4 (RFC 791) and IPv6 (RFC 8200). */
#include "net/layers.h"

enum { IPV4_HEADER_SIZE = 20, IPV6_HEADER_SIZE = 40 };

/* A length of 0 is left by segmentation offload, and means the whole frame. */
static void apply_length(Route *route, Bytes *bytes, size_t length, size_t uncounted)
{
    if (length) {
        *bytes = bytes_sized(*bytes, length + uncounted);
        route->open_ended = false;
    }
}

static void set_addresses(Route *route, const uint8_t *at, uint16_t version)
{
    address_set(&route->source.address, at, version);
    address_set(&route->destination.address, at + (version == 4 ? 4 : 16), version);
    route->source.port = route->destination.port = 0;
}

/* Also the Authentication Header (RFC 4302), which IPv4 can carry too. */
static bool skip_extensions(uint8_t *protocol, Bytes *bytes)
{
    while (*protocol == IPPROTO_HOPOPTS || *protocol == IPPROTO_ROUTING ||
           *protocol == IPPROTO_DSTOPTS || *protocol == IPPROTO_AH) {
        if (bytes->length < 8)
            return false;
        size_t units = bytes->data[1];
        size_t size = *protocol == IPPROTO_AH ? (units + 2) * 4 : (units + 1) * 8;
        *protocol = bytes->data[0];
        *bytes = bytes_skip(*bytes, size);
    }
    return true;
}

static bool ipv4_read(Route *route, Bytes *bytes, IpHeader *header)
{
    const uint8_t *at = bytes->data;
    size_t size = (size_t)(at[0] & 0x0F) * 4;
    uint16_t place = be16(at + 6);
    *header = (IpHeader){.protocol = at[9],
                         .is_fragment = place & 0x3FFF,
                         .more_fragments = place & 0x2000,
                         .id = be16(at + 4),
                         .offset = (size_t)(place & 0x1FFF) * 8};
    set_addresses(route, at + 12, 4);
    apply_length(route, bytes, be16(at + 2), 0);
    *bytes = bytes_skip(*bytes, size);
    return size >= IPV4_HEADER_SIZE;
}

static bool ipv6_read(Route *route, Bytes *bytes, IpHeader *header)
{
    const uint8_t *at = bytes->data;
    *header = (IpHeader){.protocol = at[6]};
    set_addresses(route, at + 8, 6);
    apply_length(route, bytes, be16(at + 4), IPV6_HEADER_SIZE);
    *bytes = bytes_skip(*bytes, IPV6_HEADER_SIZE);
    if (!skip_extensions(&header->protocol, bytes))
        return false;
    if (header->protocol != IPPROTO_FRAGMENT)
        return true;
    if (bytes->length < 8)
        return false;
    uint16_t place = be16(bytes->data + 2);
    *header = (IpHeader){.protocol = bytes->data[0],
                         .is_fragment = place & 0xFFF9,
                         .more_fragments = place & 1,
                         .id = be32(bytes->data + 4),
                         .offset = place & 0xFFF8U};
    *bytes = bytes_skip(*bytes, 8);
    return true;
}

bool ip_read(Route *route, Bytes *bytes, IpHeader *header)
{
    if (bytes->length >= IPV4_HEADER_SIZE && bytes->data[0] >> 4 == 4)
        return ipv4_read(route, bytes, header);
    if (bytes->length >= IPV6_HEADER_SIZE && bytes->data[0] >> 4 == 6)
        return ipv6_read(route, bytes, header);
    return false;
}

void ip_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    IpHeader header;
    if (!ip_read(route, &bytes, &header) || !route_descend(route))
        return;
    /* Transport-mode ESP and fragments around a tunnel say nothing of what is inside. */
    route->flags &= ~(uint32_t)(WIRE_IN_ESP | WIRE_FRAGMENTED);
    if (header.is_fragment)
        fragment_add(decoder, route, &header, bytes);
    else if (header.protocol == IPPROTO_UDP)
        udp_decode(decoder, route, bytes);
    else
        ip_payload_decode(decoder, route, header.protocol, bytes);
}

void ip_payload_decode(Decoder *decoder, Route *route, uint8_t protocol, Bytes bytes)
{
    if (!skip_extensions(&protocol, &bytes))
        return;
    switch (protocol) {
    case IPPROTO_UDP:
        udp_decode(decoder, route, bytes);
        break;
    case IPPROTO_TCP:
        tcp_decode(decoder, route, bytes);
        break;
    case IPPROTO_ESP:
        esp_decode(decoder, route, bytes);
        break;
    case IPPROTO_SCTP:
        sctp_decode(decoder, route, bytes);
        break;
    case IPPROTO_IPIP:
    case IPPROTO_IPV6:
        ip_decode(decoder, route, bytes);
        break;
    case IPPROTO_GRE:
        gre_decode(decoder, route, bytes);
        break;
    case PROTOCOL_L2TP:
        l2tp_session_decode(decoder, route, bytes);
        break;
    case IPPROTO_ICMP:
    case IPPROTO_ICMPV6:
        icmp_decode(decoder, route, bytes);
        break;
    default:
        break;
    }
}

static bool is_common_protocol(uint8_t protocol)
{
    static const uint8_t common[] = {IPPROTO_HOPOPTS, IPPROTO_ICMP, IPPROTO_IGMP,     IPPROTO_TCP,
                                     IPPROTO_UDP,     IPPROTO_GRE,  IPPROTO_FRAGMENT, IPPROTO_ESP,
                                     IPPROTO_ICMPV6,  IPPROTO_SCTP};
    return memchr(common, protocol, sizeof(common)) != NULL;
}

/* Global, unique local, link-local, multicast or special addresses. */
static bool is_assigned_ipv6(const uint8_t *address)
{
    return address[0] >> 5 == 1 || address[0] >= 0xFC || address[0] == 0;
}

size_t ip_recognise(Bytes bytes)
{
    const uint8_t *at = bytes.data;
    size_t length = 0;
    if (bytes.length >= IPV4_HEADER_SIZE && at[0] >= 0x45 && at[0] <= 0x46 &&
        is_common_protocol(at[9]) && at[6] < 0x80 && be16(at + 2) >= IPV4_HEADER_SIZE)
        length = be16(at + 2);
    else if (bytes.length >= IPV6_HEADER_SIZE && at[0] >> 4 == 6 && is_common_protocol(at[6]) &&
             is_assigned_ipv6(at + 8) && is_assigned_ipv6(at + 24))
        length = be16(at + 4) + (size_t)IPV6_HEADER_SIZE;
    return length <= bytes_sent(bytes) ? length : 0;
}
