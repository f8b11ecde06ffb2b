/* Finds the payload of an RTP packet that has more than the fixed header. */
#include "rtp/packet.h"

enum { HAS_PADDING = 0x20, HAS_EXTENSION = 0x10, CSRC_COUNT = 0x0F };

Slice rtp_inner_payload(Slice datagram)
{
    const uint8_t *bytes = (const uint8_t *)datagram.data;
    size_t start = RTP_HEADER_SIZE + 4 * (size_t)(bytes[0] & CSRC_COUNT);
    if (bytes[0] & HAS_EXTENSION) {
        if (start + 4 > datagram.length)
            return NO_SLICE;
        start += 4 + 4 * (size_t)rtp_u16(bytes + start + 2);
    }
    size_t padding = bytes[0] & HAS_PADDING ? bytes[datagram.length - 1] : 0;
    if (start + padding > datagram.length)
        return NO_SLICE;
    return (Slice){datagram.data + start, datagram.length - start - padding};
}
