/* Finds an IP header behind framing that is not known, as in a hex dump or a remnant of a packet.
 */
#pragma once

#include "base/slice.h"

enum { IP_ICMP = 1, IP_TCP = 6, IP_UDP = 17, IP_ICMP_V6 = 58, IP_SCTP = 132 };

typedef struct {
    size_t offset, header_size;
    size_t size;      /* of the packet, as its header says */
    uint8_t protocol; /* 0 in a later fragment */
} IpPlace;

/* Whether the bytes may start with an IP header; by itself that is weak proof. */
bool ip_read_header(Slice bytes, IpPlace *place);
/* `missing` counts the bytes that are known to be cut off the end. */
bool ip_search(Slice bytes, size_t missing, IpPlace *place);

static inline size_t big_endian_16(Slice bytes, size_t at)
{
    return (size_t)(uint8_t)bytes.data[at] << 8 | (uint8_t)bytes.data[at + 1];
}
