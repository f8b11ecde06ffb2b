/* Tells an IP header by its fields, and by its checksum, its length or the EtherType before it. */
#include "input/ip_search.h"

enum {
    FRAMING_SIZE = 128,
    TRAILER_SIZE = 22, /* Ethernet's padding and checksum */
    IPV4_SIZE = 20,
    IPV6_SIZE = 40,
    SMALLEST_LENGTH_IN_TEXT = 0x2020,
};

static bool has_right_checksum(Slice header)
{
    size_t sum = 0;
    for (size_t i = 0; i + 1 < header.length; i += 2)
        sum += big_endian_16(header, i);
    return sum % 0xFFFF == 0;
}

bool ip_read_header(Slice bytes, IpPlace *place)
{
    static const uint8_t protocols[] = {IP_ICMP, 4,  IP_TCP, IP_UDP,     41, 43,     44,
                                        47,      50, 51,     IP_ICMP_V6, 60, IP_SCTP};
    const uint8_t *at = (const uint8_t *)bytes.data;
    if (bytes.length < IPV4_SIZE || (at[0] >> 4 != 4 && at[0] >> 4 != 6))
        return false;
    bool four = at[0] >> 4 == 4;
    place->offset = 0;
    place->header_size = four ? (at[0] & 15U) * 4 : IPV6_SIZE;
    place->size = four ? big_endian_16(bytes, 2) : IPV6_SIZE + big_endian_16(bytes, 4);
    uint8_t protocol = at[four ? 9 : 6];
    place->protocol = four && (big_endian_16(bytes, 6) & 0x1FFF) ? 0 : protocol;
    return place->header_size >= IPV4_SIZE && place->header_size < place->size &&
           memchr(protocols, protocol, sizeof(protocols)) &&
           (place->size < SMALLEST_LENGTH_IN_TEXT || protocol == IP_TCP || protocol == IP_UDP);
}

bool ip_search(Slice bytes, size_t missing, IpPlace *place)
{
    for (size_t at = 0; at < FRAMING_SIZE && at + IPV4_SIZE <= bytes.length; at++) {
        Slice rest = slice_skip(bytes, at);
        if (!ip_read_header(rest, place))
            continue;
        place->offset = at;
        bool four = (uint8_t)rest.data[0] >> 4 == 4;
        bool announced = at >= 2 && big_endian_16(bytes, at - 2) == (four ? 0x0800U : 0x86DDU);
        size_t sent = rest.length + missing;
        if (announced || (place->size <= sent && sent <= place->size + TRAILER_SIZE) ||
            (four && has_right_checksum(slice_take(rest, place->header_size))))
            return true;
    }
    return false;
}
