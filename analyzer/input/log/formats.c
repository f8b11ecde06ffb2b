#include "input/log/formats.h"

enum { SIP_PORT = 5060, IPSEC_NAT_PORT = 4500, GTP_U_PORT = 2152, HEP_PORT = 9060 };

/* A row flag: its addresses have no ports. */
enum { BARE_ADDRESSES = 1 << 30 };

static const Format qcat = {"QCAT/QXDM log", LAYOUT_MESSAGE};
static const Format samsung = {"Samsung logcat", LAYOUT_SUMMARY};
static const Format mediatek = {"MediaTek logcat", LAYOUT_SUMMARY};
static const Format amarisoft = {"Amarisoft log", LAYOUT_SUMMARY};
static const Format sipp = {"SIPp message log", LAYOUT_MESSAGE};
static const Format sngrep = {"sngrep text", LAYOUT_MESSAGE};
static const Format ngrep = {"ngrep text", LAYOUT_NGREP};
static const Format tcpdump = {"tcpdump text", LAYOUT_TCPDUMP};
static const Format wireshark = {"Wireshark text", LAYOUT_TREE};
static const Format asterisk = {"Asterisk log", LAYOUT_MESSAGE};
static const Format pjsip = {"PJSIP log", LAYOUT_MESSAGE};
static const Format sofia = {"FreeSWITCH/Sofia-SIP log", LAYOUT_MESSAGE};
static const Format sipdump = {"Kamailio sipdump", LAYOUT_MESSAGE};
static const Format baresip = {"baresip trace", LAYOUT_MESSAGE};
static const Format homer = {"HOMER export", LAYOUT_MESSAGE};

/* The arguments after the format: the pattern, then flags, then the transport. */
#define ROW(of, what, ...)                                                                         \
    {                                                                                              \
        &(of), what, .pattern = __VA_ARGS__                                                        \
    }
#define OPENS(format, ...) ROW(format, FRAMING_OPENS, __VA_ARGS__)
#define ADDS(format, ...) ROW(format, FRAMING_ADDS, __VA_ARGS__)
#define DETAIL(format, ...) ROW(format, FRAMING_DETAIL, __VA_ARGS__)
#define ASIDE(format, ...) ROW(format, FRAMING_ASIDE, __VA_ARGS__)
#define CLOSES(format, ...) ROW(format, FRAMING_CLOSES, __VA_ARGS__)
#define FOOTER(format, ...) ROW(format, FRAMING_FOOTER, __VA_ARGS__)
#define SUMMARY(format, ...) ROW(format, FRAMING_SUMMARY, __VA_ARGS__)

/* A time at the start of a line has been taken off as a prefix. The first row that fits counts. */
static const Framing framings[] = {
    OPENS(qcat, "[%w] 0x156E"),
    OPENS(qcat, "[0x156E]"),
    CLOSES(qcat, "[%w] 0x%w %w"),
    CLOSES(qcat, "[0x%w] %w"),
    ADDS(qcat, "Direction = UE_TO_NETWORK", WIRE_UPLINK),
    ADDS(qcat, "Direction = NETWORK_TO_UE", WIRE_DOWNLINK),
    DETAIL(qcat, "SIP Message Length = %b"),
    FOOTER(qcat, "}%$"),

    OPENS(samsung, "[-->]", WIRE_UPLINK),
    OPENS(samsung, "[<--]", WIRE_DOWNLINK),
    OPENS(mediatek, "[SIPTX-IO] Send SIP (%d)", WIRE_UPLINK),
    OPENS(mediatek, "[SIPTX-IO] Recv SIP (%s)", WIRE_DOWNLINK),
    SUMMARY(mediatek, "%*+ESIPCPI:"),

    OPENS(amarisoft, "[SIP] %(FROM|UL) %w %s:%S", WIRE_UPLINK | BARE_ADDRESSES),
    OPENS(amarisoft, "[SIP] %(FROM|UL) ", WIRE_UPLINK),
    OPENS(amarisoft, "[SIP] %(TO|DL) %w %d:%D", WIRE_DOWNLINK | BARE_ADDRESSES),
    OPENS(amarisoft, "[SIP] %(TO|DL) ", WIRE_DOWNLINK),
    OPENS(amarisoft, "[SIP] - "),
    FOOTER(amarisoft, "[%w] %(FROM|TO|UL|DL|-) "),

    OPENS(sipp, "%- %t"),
    ADDS(sipp, "%p message sent (%b bytes)", WIRE_SENT),
    ADDS(sipp, "%p message sent [%b] bytes", WIRE_SENT),
    ADDS(sipp, "%p message received [%b] bytes", WIRE_RECEIVED),
    OPENS(sipp, "Unexpected %p message received:", RECORD_REPEAT),
    OPENS(sipp, "Dead call %w received a %p message:", RECORD_REPEAT),

    OPENS(ngrep, "%(U|T|?) %T%s -> %d +", RECORD_FRAGMENT | BARE_ADDRESSES),
    OPENS(ngrep, "U %T%s -> %d", 0, TRANSPORT_UDP),
    OPENS(ngrep, "T %T%s -> %d", 0, TRANSPORT_TCP),
    OPENS(ngrep, "I %T%s -> %d", RECORD_REPEAT | BARE_ADDRESSES),
    OPENS(ngrep, "? %T%s -> %d", BARE_ADDRESSES),
    FOOTER(ngrep, "%(exit|^Cexit)%$"),
    FOOTER(ngrep, "%n received, %n "),

    OPENS(tcpdump, "%*IP6 %*%s > %d:", RECORD_IPV6),
    OPENS(tcpdump, "%*IP %s > %d:"),
    OPENS(tcpdump, "%*IP (tos "),
    OPENS(tcpdump, "%*ethertype IPv6 %*length %w %*%s > %d:", RECORD_IPV6),
    OPENS(tcpdump, "%*ethertype IPv4 %*length %w (tos "),
    OPENS(tcpdump, "%*ethertype IPv4 %*length %w %s > %d:"),
    DETAIL(tcpdump, "%s > %d:"),
    FOOTER(tcpdump, "%w %(packets|packet) %(captured|received|dropped)"),
    FOOTER(tcpdump, "ARP, "),
    ASIDE(tcpdump, "%*GREv", RECORD_TUNNEL),
    ASIDE(tcpdump, "%*IP", RECORD_TUNNEL),
    ASIDE(tcpdump, "%*frag (", RECORD_IPV6_FRAGMENT),
    ASIDE(tcpdump, "%*frag (%w|%n)%$", RECORD_FRAGMENT),
    ASIDE(tcpdump, "%*frag (%w|%n) %S > %D:"),
    ASIDE(tcpdump, "ip-proto-", RECORD_FRAGMENT),
    ASIDE(tcpdump, "%(udp|tcp|esp)%$", RECORD_FRAGMENT),
    ASIDE(tcpdump, "%*UDP, %*length %b", 0, TRANSPORT_UDP),
    ASIDE(tcpdump, "%*SIP, length: %b", 0, TRANSPORT_UDP),
    ASIDE(tcpdump, "%*SIP", 0, TRANSPORT_UDP),
    ASIDE(tcpdump, "%*Flags [", 0, TRANSPORT_TCP),
    ASIDE(tcpdump, "%*Flags [%*seq %q:%*length %b"),
    ASIDE(tcpdump, "%*[nop,nop,TS val", RECORD_TIMESTAMP),
    ASIDE(tcpdump, "%*ICMP", RECORD_REPEAT),

    OPENS(wireshark, "Frame %n: %*%n bytes on wire"),
    DETAIL(wireshark, "Arrival Time: %t"),
    DETAIL(wireshark, "Epoch %*Time: %e"),
    ADDS(wireshark, "Internet Protocol Version %n, Src: %s%*Dst: %d", BARE_ADDRESSES),
    ADDS(wireshark, "User Datagram Protocol, Src Port: %S%*Dst Port: %D", 0, TRANSPORT_UDP),
    ADDS(wireshark, "Transmission Control Protocol, Src Port: %S%*Dst Port: %D", 0, TRANSPORT_TCP),
    ADDS(wireshark, "Stream Control Transmission Protocol, Src Port: %S %*Dst Port: %D", 0,
         TRANSPORT_SCTP),
    DETAIL(wireshark, "Transport Layer Security%$", 0, TRANSPORT_TLS),
    DETAIL(wireshark, "WebSocket%$", 0, TRANSPORT_WEBSOCKET),
    DETAIL(wireshark, "Internet Control Message Protocol", RECORD_REPEAT),
    SUMMARY(wireshark, "Session Initiation Protocol ("),
    SUMMARY(wireshark, "%n %w %w %*%(SIP|SIP/SDP|SIP/XML) %n %(Request|Status):"),

    OPENS(asterisk, "%*<--- Received SIP %w (%b bytes) from %p:%s --->", WIRE_RECEIVED),
    OPENS(asterisk, "%*<--- Transmitting SIP %w (%b bytes) to %p:%d --->", WIRE_SENT),
    OPENS(asterisk, "%*<--- SIP read from %p:%s --->", WIRE_RECEIVED),
    OPENS(asterisk, "%*Transmitting (%*NAT) to %d", WIRE_SENT),
    OPENS(asterisk, "%*Retransmitting #%n (%*NAT) to %d", WIRE_SENT),

    OPENS(pjsip, "%*%.TX %b bytes %*to %p %d:", WIRE_SENT),
    OPENS(pjsip, "%*%.RX %b bytes %*from %p %s:", WIRE_RECEIVED),
    CLOSES(pjsip, "--end msg--"),

    OPENS(sofia, "%*recv %b bytes from %p/%s at %t", WIRE_RECEIVED),
    OPENS(sofia, "%*send %b bytes to %p/%d at %t", WIRE_SENT),
    OPENS(sofia, "%*sent %b bytes to %p/%d at %t", WIRE_SENT),
    {&sofia, FRAMING_ELISION, .pattern = "*** message truncated at "},

    OPENS(sipdump, "====================%$"),
    DETAIL(sipdump, "tag: rcv%$", WIRE_RECEIVED),
    DETAIL(sipdump, "tag: snd%$", WIRE_SENT),
    DETAIL(sipdump, "time: %e"),
    DETAIL(sipdump, "proto: %p"),
    DETAIL(sipdump, "srcip: %s", BARE_ADDRESSES),
    DETAIL(sipdump, "srcport: %S"),
    DETAIL(sipdump, "dstip: %d", BARE_ADDRESSES),
    DETAIL(sipdump, "dstport: %D"),

    OPENS(baresip, "%t#%$"),
    ADDS(baresip, "%p %s -> %d%$"),

    /* HOMER shows what its probes report, and they often report UDP for all. */
    OPENS(homer, "proto:%p %t %s ---> %d", WIRE_EXPORTED),
    OPENS(homer, "proto:%w %t %s ---> %d", WIRE_EXPORTED),

    OPENS(sngrep, "%s:%S -> %d:%D%$", BARE_ADDRESSES),

    {NULL, FRAMING_ELISION, .pattern = "%(...|[snip]|<snip>)%$"},
};

static bool applies(const Framing *framing, const LogRecord *current)
{
    bool own = current->format == framing->format;
    switch (framing->kind) {
    case FRAMING_DETAIL:
        return own && !current->used && !(record_is_packet(current) && current->hosts);
    case FRAMING_FOOTER:
        return own;
    case FRAMING_ASIDE:
        return false;
    case FRAMING_ELISION:
        return !record_is_packet(current);
    default:
        return true;
    }
}

const Framing *framing_find(Slice text, const LogRecord *current, Match *match)
{
    text = slice_trim(text);
    for (const Framing *row = framings; row < framings + COUNT_OF(framings); row++)
        if (applies(row, current) && line_matches(row->pattern, text, match))
            return row;
    return NULL;
}

bool framing_opens(const Framing *framing, const LogRecord *current)
{
    return framing->kind == FRAMING_OPENS ||
           (framing->kind == FRAMING_ADDS && (current->format != framing->format || current->used));
}

static uint16_t port_from(Slice text)
{
    uint64_t port = 0;
    if (slice_equal(text, SLICE("sip")))
        return SIP_PORT;
    return slice_to_u64(text, &port) && port <= UINT16_MAX ? (uint16_t)port : 0;
}

/* Takes the port off the end. IPv6 addresses often have no brackets. */
static Slice cut_port(Slice *text, char separator)
{
    Address address;
    text->length -= last_char(*text) == ':' && !slice_ends(*text, SLICE("::"));
    const char *at = text->length ? memrchr(text->data, separator, text->length) : NULL;
    if (!at || last_char(*text) == ']' || (separator == '.' && address_parse(*text, &address)))
        return NO_SLICE;
    Slice port = slice_skip(*text, (size_t)(at + 1 - text->data));
    text->length = (size_t)(at - text->data);
    return port;
}

static Address address_from(Slice text)
{
    Address address = {0};
    if (slice_starts(text, SLICE("[[")))
        text = slice_skip(slice_take(text, text.length - 1), 1);
    address_parse(text, &address);
    return address;
}

Endpoint endpoint_from_log(Slice text)
{
    uint16_t port = port_from(cut_port(&text, ':'));
    return (Endpoint){.address = address_from(text), .port = port};
}

static void set_endpoint(const Framing *framing, Slice host, Slice port, LogRecord *record,
                         Endpoint *endpoint)
{
    if (host.data) {
        if (!(framing->flags & BARE_ADDRESSES))
            port = cut_port(&host, framing->format == &tcpdump ? '.' : ':');
        *endpoint = (Endpoint){.address = address_from(host)};
        record->hosts = hash_with(record->hosts, host);
    }
    if (!port.data)
        return;
    endpoint->port = port_from(port);
    record->ports = hash_with(record->ports, port);
    if (framing->format == &homer && !endpoint->port)
        *endpoint = (Endpoint){0}; /* it writes 127.0.0.1:0 for an address that it lacks */
    if (record_is_packet(record) && (endpoint->port == GTP_U_PORT || endpoint->port == HEP_PORT ||
                                     endpoint->port == IPSEC_NAT_PORT))
        record->flags |= RECORD_TUNNEL;
}

static void apply_row(const Framing *framing, const Match *match, LogRecord *record)
{
    record->format = framing->format;
    record->flags |= framing->flags & ~(uint32_t)BARE_ADDRESSES;
    if (match->stamp.kind)
        record->stamp = match->stamp;
    if (framing->transport || match->transport)
        record->transport = framing->transport ? framing->transport : match->transport;
    slice_to_u64(match->count, &record->length);
    slice_to_u64(match->position, &record->position);
    set_endpoint(framing, match->source, match->source_port, record, &record->source);
    set_endpoint(framing, match->destination, match->destination_port, record,
                 &record->destination);
}

void framing_apply(const Framing *framing, const Match *match, LogRecord *record)
{
    apply_row(framing, match, record);
    Slice rest = slice_trim(match->rest);
    for (const Framing *row = framings; row < framings + COUNT_OF(framings); row++) {
        Match more;
        if (row->kind == FRAMING_ASIDE && row->format == framing->format &&
            line_matches(row->pattern, rest, &more))
            apply_row(row, &more, record);
    }
}
