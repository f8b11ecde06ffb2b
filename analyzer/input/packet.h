/* One frame of a capture file. */
#pragma once

#include "base/wire.h"

/* The numbers that files use (pcap-linktype(7)), which differ from libpcap's DLT_ values. */
enum {
    LINK_NULL = 0,
    LINK_ETHERNET = 1,
    LINK_PPP = 9,
    LINK_RAW_DLT = 12,
    LINK_RAW_OPENBSD = 14,
    LINK_PPP_HDLC = 50,
    LINK_RAW = 101,
    LINK_CISCO_HDLC = 104,
    LINK_LOOP = 108,
    LINK_COOKED = 113,
    LINK_PKTAP_DARWIN = 149,
    LINK_IPV4 = 228,
    LINK_IPV6 = 229,
    LINK_NFLOG = 239,
    LINK_EXPORTED_PDU = 252,
    LINK_PKTAP = 258,
    LINK_COOKED_2 = 276,
};

typedef struct {
    const uint8_t *data;
    uint32_t length;
    uint32_t original_length; /* more than `length` if the snap length cut it */
    uint32_t link_type;
    uint32_t wire_flags; /* WIRE_FROM_LOG and WIRE_UNDATED, if it is from a hex dump */
    uint64_t frame;
    int64_t time; /* or TIME_UNKNOWN */
} Packet;
