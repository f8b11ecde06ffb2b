/* Link layers: whatever stands between the start of a frame and its IP header. */
#include <pcap/pcap.h>

#include "net/layers.h"
#include "net/limits.h"

enum {
    ETHERTYPE_VLAN = 0x8100,
    ETHERTYPE_SERVICE_VLAN = 0x88A8,
    ETHERTYPE_OLD_SERVICE_VLAN = 0x9100,
    ETHERTYPE_MPLS_MULTICAST = 0x8848,
    ETHERTYPE_PPPOE = 0x8864,
    ETHERTYPE_JUMBO_LLC = 0x8870,
    LONGEST_LLC = 1500, /* such a type is a length (IEEE 802.3) */
};
enum { LINK_ATM_LLC = 100, LINK_ATM_CLIP = 106 };
enum { PPP_IPV4 = 0x21, PPP_IPV6 = 0x57, NFLOG_PAYLOAD = 9, PKTAP_PACKET = 1 };

static const char unknown_link[] = "link type %u (%s) is not read; capture on an IP interface";

bool route_descend(Route *route)
{
    if (++route->depth <= TUNNEL_DEPTH_LIMIT)
        return true;
    input_incomplete(route->stamp.input, route->stamp.frame,
                     "tunnels nest deeper than the limit of %d; the packet was not read",
                     TUNNEL_DEPTH_LIMIT);
    return false;
}

/* A header of fixed size with an EtherType in it. */
static void typed_header_decode(Decoder *decoder, Route *route, Bytes bytes, size_t size,
                                size_t type_at)
{
    if (bytes.length >= size)
        ethertype_decode(decoder, route, be16(bytes.data + type_at), bytes_skip(bytes, size));
}

/* RFC 1661: the address and control bytes may be left out, and the protocol may be one byte. */
static void ppp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length >= 2 && be16(bytes.data) == 0xFF03)
        bytes = bytes_skip(bytes, 2);
    if (bytes.length && bytes.data[0] == 0)
        bytes = bytes_skip(bytes, 1);
    if (bytes.length && (bytes.data[0] == PPP_IPV4 || bytes.data[0] == PPP_IPV6))
        ip_decode(decoder, route, bytes_skip(bytes, 1));
}

bool ethernet_recognise(Bytes bytes)
{
    for (size_t at = 12; at + 3 < bytes.length && at < 24; at += 4) {
        uint16_t type = be16(bytes.data + at);
        unsigned version = bytes.data[at + 2] >> 4;
        if (type != ETHERTYPE_VLAN && type != ETHERTYPE_SERVICE_VLAN &&
            type != ETHERTYPE_OLD_SERVICE_VLAN)
            return (type == ETHERTYPE_IPV4 && version == 4) ||
                   (type == ETHERTYPE_IPV6 && version == 6) ||
                   (type == ETHERTYPE_PPPOE && version == 1) || type == ETHERTYPE_MPLS ||
                   (type <= LONGEST_LLC && be16(bytes.data + at + 2) == 0xAAAA);
    }
    return false;
}

void ip_or_ethernet_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    bool is_ethernet = ethernet_recognise(bytes) && !ip_recognise(bytes);
    ethertype_decode(decoder, route, is_ethernet ? ETHERTYPE_BRIDGED : ETHERTYPE_IPV4, bytes);
}

/* IEEE 802.2: SNAP with an EtherType (RFC 1042), or the access point of IP itself. */
static void llc_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    Slice text = bytes_text(bytes);
    if (slice_starts(text, SLICE("\x06\x06\x03")))
        ip_decode(decoder, route, bytes_skip(bytes, 3));
    else if (slice_starts(text, SLICE("\xAA\xAA\x03\0\0")) && route_descend(route))
        typed_header_decode(decoder, route, bytes, 8, 6);
}

/* MPLS does not name its payload: IP, or an Ethernet pseudowire with or without a control word. */
static void mpls_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    for (bool bottom = false; !bottom; bytes = bytes_skip(bytes, 4)) {
        if (bytes.length < 5)
            return;
        bottom = bytes.data[2] & 1;
    }
    /* A control word starts with four zero bits, but so do many addresses. */
    bool has_control_word = bytes.data[0] >> 4 == 0 && ethernet_recognise(bytes_skip(bytes, 4)) &&
                            !(ethernet_recognise(bytes) && ip_recognise(bytes_skip(bytes, 14)));
    ip_or_ethernet_decode(decoder, route, bytes_skip(bytes, has_control_word ? 4 : 0));
}

void ethertype_decode(Decoder *decoder, Route *route, uint16_t type, Bytes bytes)
{
    switch (type) {
    case ETHERTYPE_IPV4:
    case ETHERTYPE_IPV6:
        ip_decode(decoder, route, bytes);
        break;
    case ETHERTYPE_VLAN:
    case ETHERTYPE_SERVICE_VLAN:
    case ETHERTYPE_OLD_SERVICE_VLAN:
        if (route_descend(route))
            typed_header_decode(decoder, route, bytes, 4, 2);
        break;
    case ETHERTYPE_BRIDGED:
        if (route_descend(route))
            typed_header_decode(decoder, route, bytes, 14, 12);
        break;
    case ETHERTYPE_MPLS:
    case ETHERTYPE_MPLS_MULTICAST:
        mpls_decode(decoder, route, bytes);
        break;
    case ETHERTYPE_PPPOE:
        ppp_decode(decoder, route, bytes_skip(bytes, 6));
        break;
    case ETHERTYPE_PPP:
        ppp_decode(decoder, route, bytes);
        break;
    default:
        if (type <= LONGEST_LLC || type == ETHERTYPE_JUMBO_LLC)
            llc_decode(decoder, route, bytes);
    }
}

/* Linux labels some packets wrongly: IP with a VLAN's type or with none, as on phones' modems. */
static void cooked_decode(Decoder *decoder, Route *route, Bytes bytes, size_t size, size_t type_at)
{
    if (ip_recognise(bytes_skip(bytes, size)))
        ip_decode(decoder, route, bytes_skip(bytes, size));
    else
        typed_header_decode(decoder, route, bytes, size, type_at);
}

static uint32_t le32(const uint8_t *at)
{
    return __builtin_bswap32(be32(at));
}

static void pktap_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length >= 12 && le32(bytes.data + 4) == PKTAP_PACKET && route_descend(route))
        link_decode(decoder, route, le32(bytes.data + 8), bytes_skip(bytes, le32(bytes.data)));
}

/* Attributes are in the writer's byte order; their types are small, which shows it. */
static void nflog_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    for (bytes = bytes_skip(bytes, 4); bytes.length >= 4;) {
        const uint8_t *at = bytes.data;
        bool little = at[2] != 0;
        size_t length = little ? __builtin_bswap16(be16(at)) : be16(at);
        if (length < 4)
            return;
        if (at[little ? 2 : 3] == NFLOG_PAYLOAD) {
            ip_decode(decoder, route, bytes_skip(bytes_sized(bytes, length), 4));
            return;
        }
        bytes = bytes_skip(bytes, (length + 3) / 4 * 4);
    }
}

static void warn_of_unknown_link(const Route *route, uint32_t link_type)
{
    const char *name = pcap_datalink_val_to_description((int)link_type);
    input_incomplete(route->stamp.input, route->stamp.frame, unknown_link, link_type,
                     name ? name : "unknown");
}

static __attribute__((noinline)) void other_link_decode(Decoder *decoder, Route *route,
                                                        uint32_t link_type, Bytes bytes)
{
    switch (link_type) {
    case LINK_ETHERNET:
        typed_header_decode(decoder, route, bytes, 14, 12);
        break;
    case LINK_RAW:
    case LINK_RAW_DLT:
    case LINK_RAW_OPENBSD:
    case LINK_IPV4:
    case LINK_IPV6:
        ip_decode(decoder, route, bytes);
        break;
    case LINK_COOKED:
        cooked_decode(decoder, route, bytes, 16, 14);
        break;
    case LINK_COOKED_2:
        cooked_decode(decoder, route, bytes, 20, 0);
        break;
    case LINK_NULL: /* the family's number and byte order vary, but IP names its own version */
    case LINK_LOOP:
        ip_decode(decoder, route, bytes_skip(bytes, 4));
        break;
    case LINK_PPP:
    case LINK_PPP_HDLC: /* may hold Cisco's framing too, with the address 0x0F or 0x8F */
        if (bytes.length && (bytes.data[0] & 0x7F) == 0x0F)
            typed_header_decode(decoder, route, bytes, 4, 2);
        else
            ppp_decode(decoder, route, bytes);
        break;
    case LINK_ATM_LLC:
    case LINK_ATM_CLIP:
    case DLT_ATM_RFC1483: /* as libpcap renumbers them */
    case DLT_ATM_CLIP:
        llc_decode(decoder, route, bytes);
        break;
    case LINK_CISCO_HDLC:
        typed_header_decode(decoder, route, bytes, 4, 2);
        break;
    case LINK_PKTAP:
    case LINK_PKTAP_DARWIN:
        pktap_decode(decoder, route, bytes);
        break;
    case LINK_NFLOG:
        nflog_decode(decoder, route, bytes);
        break;
    case LINK_EXPORTED_PDU:
        exported_pdu_decode(decoder, route, bytes);
        break;
    default:
        warn_of_unknown_link(route, link_type);
    }
}

void link_decode(Decoder *decoder, Route *route, uint32_t link_type, Bytes bytes)
{
    /* Nearly every packet, so it is spared three calls. */
    uint16_t type = link_type == LINK_ETHERNET && bytes.length >= 14 ? be16(bytes.data + 12) : 0;
    if (type == ETHERTYPE_IPV4 || type == ETHERTYPE_IPV6)
        ip_decode(decoder, route, bytes_skip(bytes, 14));
    else
        other_link_decode(decoder, route, link_type, bytes);
}

void link_finish(InputSummary *input)
{
    for (size_t i = 0; i < input->pending_count; i++) {
        PendingWarning *warning = &input->pending[i];
        if (warning->reason == unknown_link && warning->count == input->packets) {
            input_fail(input, "%s", strstr(warning->text, "link type")); /* of no one frame */
            input->incomplete = input->incomplete == warning->text ? NULL : input->incomplete;
            *warning = input->pending[--input->pending_count];
        }
    }
}
