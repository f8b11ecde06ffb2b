/* The tags of link type 252, from Wireshark's exported_pdu_tlvs.h. */
#pragma once

#include "base/wire.h"

enum {
    TAG_END = 0,
    TAG_DISSECTOR = 12,
    TAG_HEURISTIC = 13,
    TAG_TABLE = 14,
    TAG_IPV4_SOURCE = 20,
    TAG_IPV4_DESTINATION = 21,
    TAG_IPV6_SOURCE = 22,
    TAG_IPV6_DESTINATION = 23,
    TAG_PORT_TYPE = 24,
    TAG_SOURCE_PORT = 25,
    TAG_DESTINATION_PORT = 26,
    TAG_ORIGINAL_FRAME = 30,
    TAG_TABLE_VALUE = 32,
    TAG_TCP_INFO = 34, /* a version, then sequence, next sequence and acknowledgement numbers */
    /* Ours, so that an extracted call keeps its verdict. Wireshark skips them. They store the
     * values of wire.h, which therefore must not change. */
    TAG_WIRE_FLAGS = 0x5356, /* 16 bits of Transport, then 16 of WIRE_* */
    TAG_LINE_FLAGS = 0x5357, /* a byte of LOG_LINE_* for each line */
    TAG_MORE_FLAGS = 0x5358, /* the upper 16 bits of WIRE_*; these four are written only if set */
    TAG_SEQUENCE = 0x5359,   /* the three numbers of WireSequence */
    TAG_SCTP_PROTOCOL = 0x535A,
    TAG_TUNNEL = 0x535B, /* the TEID, and the address of the tunnel's end */
};

enum { PORT_TYPE_SCTP = 1, PORT_TYPE_TCP = 2, PORT_TYPE_UDP = 3 };
