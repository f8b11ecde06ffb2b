/* The framing lines of known tools, and what each says of its message. */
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

/* The arguments after the format: the expression, then flags, then the transport. */
#define ROW(of, what, ...)                                                                         \
    {                                                                                              \
        &(of), what, .expression = __VA_ARGS__                                                     \
    }
#define OPENS(format, ...) ROW(format, FRAMING_OPENS, __VA_ARGS__)
#define ADDS(format, ...) ROW(format, FRAMING_ADDS, __VA_ARGS__)
#define DETAIL(format, ...) ROW(format, FRAMING_DETAIL, __VA_ARGS__)
#define CLOSES(format, ...) ROW(format, FRAMING_CLOSES, __VA_ARGS__)
#define FOOTER(format, ...) ROW(format, FRAMING_FOOTER, __VA_ARGS__)
#define SUMMARY(format, ...) ROW(format, FRAMING_SUMMARY, __VA_ARGS__)

/* ngrep -T writes the time since the last packet, which is of no use. */
#define NGREP_TIME "(\\+\\S++ |" TIME " )?"

/* A time at the start of a line has been taken off as a prefix. The first row that fits counts. */
static const Framing framings[] = {
    OPENS(qcat, "\\[" WORD "\\] 0x156E"),
    OPENS(qcat, "\\[0x156E\\]"),
    CLOSES(qcat, "\\[" WORD "\\] 0x" WORD " " WORD),
    CLOSES(qcat, "\\[0x[[:xdigit:]]{4}\\]."),
    ADDS(qcat, "Direction = UE_TO_NETWORK", WIRE_UPLINK),
    ADDS(qcat, "Direction = NETWORK_TO_UE", WIRE_DOWNLINK),
    DETAIL(qcat, "SIP Message Length = " COUNT),
    FOOTER(qcat, "\\}$"),

    OPENS(samsung, "\\[-->\\]", WIRE_UPLINK),
    OPENS(samsung, "\\[<--\\]", WIRE_DOWNLINK),
    OPENS(mediatek, "\\[SIPTX-IO\\] Send SIP \\(" DESTINATION "\\)", WIRE_UPLINK),
    OPENS(mediatek, "\\[SIPTX-IO\\] Recv SIP \\(" SOURCE "\\)", WIRE_DOWNLINK),
    SUMMARY(mediatek, "(?:[^+]*+\\+)+?ESIPCPI:"),

    OPENS(amarisoft, "\\[SIP\\] (FROM|UL) " WORD " " SOURCE ":" SOURCE_PORT,
          WIRE_UPLINK | BARE_ADDRESSES),
    OPENS(amarisoft, "\\[SIP\\] (FROM|UL) ", WIRE_UPLINK),
    OPENS(amarisoft, "\\[SIP\\] (TO|DL) " WORD " " DESTINATION ":" DESTINATION_PORT,
          WIRE_DOWNLINK | BARE_ADDRESSES),
    OPENS(amarisoft, "\\[SIP\\] (TO|DL) ", WIRE_DOWNLINK),
    OPENS(amarisoft, "\\[SIP\\] - "),
    FOOTER(amarisoft, "\\[" WORD "\\] (FROM|TO|UL|DL|-) "),

    OPENS(sipp, "-++ " TIME),
    ADDS(sipp, PROTOCOL " message sent \\(" COUNT " bytes\\)", WIRE_SENT),
    ADDS(sipp, PROTOCOL " message sent \\[" COUNT "\\] bytes", WIRE_SENT),
    ADDS(sipp, PROTOCOL " message received \\[" COUNT "\\] bytes", WIRE_RECEIVED),
    OPENS(sipp, "Unexpected " PROTOCOL " message received:", RECORD_REPEAT),
    OPENS(sipp, "Dead call " WORD " received a " PROTOCOL " message:", RECORD_REPEAT),

    OPENS(ngrep, "(U|T|\\?) " NGREP_TIME SOURCE " -> " DESTINATION " \\+",
          RECORD_FRAGMENT | BARE_ADDRESSES),
    OPENS(ngrep, "U " NGREP_TIME SOURCE " -> " DESTINATION, 0, TRANSPORT_UDP),
    OPENS(ngrep, "T " NGREP_TIME SOURCE " -> " DESTINATION, 0, TRANSPORT_TCP),
    OPENS(ngrep, "I " NGREP_TIME SOURCE " -> " DESTINATION, RECORD_REPEAT | BARE_ADDRESSES),
    OPENS(ngrep, "\\? " NGREP_TIME SOURCE " -> " DESTINATION, BARE_ADDRESSES),
    FOOTER(ngrep, "(exit|\\^Cexit)$"),
    FOOTER(ngrep, NUMBER " received, " NUMBER " "),

    OPENS(tcpdump, ANYWHERE "IP6 " WORDS SOURCE " > " DESTINATION ":", RECORD_IPV6),
    OPENS(tcpdump, ANYWHERE "IP " SOURCE " > " DESTINATION ":"),
    OPENS(tcpdump, ANYWHERE "IP \\(tos "),
    OPENS(tcpdump,
          ANYWHERE "ethertype IPv6 " WORDS "length " WORD " " WORDS SOURCE " > " DESTINATION ":",
          RECORD_IPV6),
    OPENS(tcpdump, ANYWHERE "ethertype IPv4 " WORDS "length " WORD " \\(tos "),
    OPENS(tcpdump,
          ANYWHERE "ethertype IPv4 " WORDS "length " WORD " " SOURCE " > " DESTINATION ":"),
    DETAIL(tcpdump, SOURCE " > " DESTINATION ":"),
    FOOTER(tcpdump, WORD " (packets|packet) (captured|received|dropped)"),
    FOOTER(tcpdump, "ARP, "),

    OPENS(wireshark, "Frame " NUMBER ": " WORDS NUMBER " bytes on wire"),
    DETAIL(wireshark, "Arrival Time: " TIME),
    DETAIL(wireshark, "Epoch " WORDS "Time: " EPOCH),
    ADDS(wireshark, "Internet Protocol Version " NUMBER ", Src: " SOURCE WORDS "Dst: " DESTINATION,
         BARE_ADDRESSES),
    ADDS(wireshark,
         "User Datagram Protocol, Src Port: " SOURCE_PORT WORDS "Dst Port: " DESTINATION_PORT, 0,
         TRANSPORT_UDP),
    ADDS(wireshark,
         "Transmission Control Protocol, Src Port: " SOURCE_PORT WORDS
         "Dst Port: " DESTINATION_PORT,
         0, TRANSPORT_TCP),
    ADDS(wireshark,
         "Stream Control Transmission Protocol, Src Port: " SOURCE_PORT " " WORDS
         "Dst Port: " DESTINATION_PORT,
         0, TRANSPORT_SCTP),
    DETAIL(wireshark, "Transport Layer Security$", 0, TRANSPORT_TLS),
    DETAIL(wireshark, "WebSocket$", 0, TRANSPORT_WEBSOCKET),
    DETAIL(wireshark, "Internet Control Message Protocol", RECORD_REPEAT),
    SUMMARY(wireshark, "Session Initiation Protocol \\("),
    SUMMARY(wireshark, NUMBER " " WORD " " WORD " " WORDS "(SIP|SIP/SDP|SIP/XML) " NUMBER
                              " (Request|Status):"),

    OPENS(asterisk,
          ANYWHERE "<--- Received SIP " WORD " \\(" COUNT " bytes\\) from " PROTOCOL ":" SOURCE
                   " --->",
          WIRE_RECEIVED),
    OPENS(asterisk,
          ANYWHERE "<--- Transmitting SIP " WORD " \\(" COUNT " bytes\\) to " PROTOCOL
                   ":" DESTINATION " --->",
          WIRE_SENT),
    OPENS(asterisk, ANYWHERE "<--- SIP read from " PROTOCOL ":" SOURCE " --->", WIRE_RECEIVED),
    OPENS(asterisk, ANYWHERE "Transmitting \\(" WORDS "NAT\\) to " DESTINATION, WIRE_SENT),
    OPENS(asterisk, ANYWHERE "Retransmitting #" NUMBER " \\(" WORDS "NAT\\) to " DESTINATION,
          WIRE_SENT),

    OPENS(pjsip, ANYWHERE "[.!]*+TX " COUNT " bytes " WORDS "to " PROTOCOL " " DESTINATION ":",
          WIRE_SENT),
    OPENS(pjsip, ANYWHERE "[.!]*+RX " COUNT " bytes " WORDS "from " PROTOCOL " " SOURCE ":",
          WIRE_RECEIVED),

    OPENS(sofia, ANYWHERE "recv " COUNT " bytes from " PROTOCOL "/" SOURCE " at " TIME,
          WIRE_RECEIVED),
    OPENS(sofia, ANYWHERE "send " COUNT " bytes to " PROTOCOL "/" DESTINATION " at " TIME,
          WIRE_SENT),
    OPENS(sofia, ANYWHERE "sent " COUNT " bytes to " PROTOCOL "/" DESTINATION " at " TIME,
          WIRE_SENT),
    CLOSES(pjsip, "--end msg--"),
    {&sofia, FRAMING_ELISION, .expression = "\\*\\*\\* message truncated at "},

    OPENS(sipdump, "====================$"),
    DETAIL(sipdump, "tag: rcv$", WIRE_RECEIVED),
    DETAIL(sipdump, "tag: snd$", WIRE_SENT),
    DETAIL(sipdump, "time: " EPOCH),
    DETAIL(sipdump, "proto: " PROTOCOL),
    DETAIL(sipdump, "srcip: " SOURCE, BARE_ADDRESSES),
    DETAIL(sipdump, "srcport: " SOURCE_PORT),
    DETAIL(sipdump, "dstip: " DESTINATION, BARE_ADDRESSES),
    DETAIL(sipdump, "dstport: " DESTINATION_PORT),

    OPENS(baresip, TIME "#$"),
    ADDS(baresip, PROTOCOL " " SOURCE " -> " DESTINATION "$"),

    /* HOMER shows what its probes report, and they often report UDP for all. */
    OPENS(homer, "proto:" PROTOCOL " " TIME " " SOURCE " ---> " DESTINATION, WIRE_EXPORTED),
    OPENS(homer, "proto:" WORD " " TIME " " SOURCE " ---> " DESTINATION, WIRE_EXPORTED),

    OPENS(sngrep, SOURCE ":" SOURCE_PORT " -> " DESTINATION ":" DESTINATION_PORT "$",
          BARE_ADDRESSES),

    {NULL, FRAMING_ELISION, .expression = "(\\.\\.\\.|\\[snip\\]|<snip>)$"},
};

/* More on the line that opens a packet of tcpdump. Every row that fits counts. */
static const Framing asides[] = {
    DETAIL(tcpdump, WORDS "GREv", RECORD_TUNNEL),
    DETAIL(tcpdump, WORDS "IP", RECORD_TUNNEL),
    DETAIL(tcpdump, WORDS "frag \\(", RECORD_IPV6_FRAGMENT),
    DETAIL(tcpdump, WORDS "frag \\(" WORD "\\|" NUMBER "\\)$", RECORD_FRAGMENT),
    DETAIL(tcpdump,
           WORDS "frag \\(" WORD "\\|" NUMBER "\\) " SOURCE_PORT " > " DESTINATION_PORT ":"),
    DETAIL(tcpdump, "ip-proto-", RECORD_FRAGMENT),
    DETAIL(tcpdump, "(udp|tcp|esp)$", RECORD_FRAGMENT),
    DETAIL(tcpdump, WORDS "UDP, " WORDS "length " COUNT, 0, TRANSPORT_UDP),
    DETAIL(tcpdump, WORDS "SIP, length: " COUNT, 0, TRANSPORT_UDP),
    DETAIL(tcpdump, WORDS "SIP", 0, TRANSPORT_UDP),
    DETAIL(tcpdump, WORDS "Flags \\[", 0, TRANSPORT_TCP),
    DETAIL(tcpdump, WORDS "Flags \\[" WORDS "seq " POSITION ":" WORDS "length " COUNT),
    DETAIL(tcpdump, WORDS "\\[nop,nop,TS val", RECORD_TIMESTAMP),
    DETAIL(tcpdump, WORDS "ICMP", RECORD_REPEAT),
};

static Regex framing_regex = REGEX_OF_ROWS(framings);
static Regex aside_regex = REGEX_OF_ROWS(asides);

static bool applies(size_t row, const void *record)
{
    const Framing *framing = &framings[row];
    const LogRecord *current = record;
    bool own = current->format == framing->format;
    switch (framing->kind) {
    case FRAMING_DETAIL:
        return own && !current->used && !(record_is_packet(current) && current->hosts);
    case FRAMING_FOOTER:
        return own;
    case FRAMING_ELISION:
        return !record_is_packet(current);
    default:
        return true;
    }
}

const Framing *framing_find(Slice text, const LogRecord *current, RegexMatch *match)
{
    bool found = regex_match_row(&framing_regex, slice_trim(text), applies, current, match);
    return found ? &framings[match->row] : NULL;
}

bool framing_opens(const Framing *framing, const LogRecord *current)
{
    return framing->kind == FRAMING_OPENS ||
           (framing->kind == FRAMING_ADDS && (current->format != framing->format || current->used));
}

Transport transport_from_log(Slice name)
{
    static const char *const names[] = {[TRANSPORT_UDP] = "udp",
                                        [TRANSPORT_TCP] = "tcp",
                                        [TRANSPORT_TLS] = "tls",
                                        [TRANSPORT_SCTP] = "sctp",
                                        [TRANSPORT_WEBSOCKET] = "ws"};
    for (Transport each = TRANSPORT_UDP; each <= TRANSPORT_WEBSOCKET; each++)
        if (slice_starts_nocase(name, slice_of(names[each])))
            return each;
    return TRANSPORT_UNKNOWN;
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

static void apply_row(const Framing *framing, const RegexMatch *match, LogRecord *record)
{
    record->format = framing->format;
    record->flags |= framing->flags & ~(uint32_t)BARE_ADDRESSES;
    if (match->stamp.kind)
        record->stamp = match->stamp;
    if (framing->transport || match->protocol.data)
        record->transport =
            framing->transport ? framing->transport : transport_from_log(match->protocol);
    slice_to_u64(match->count, &record->length);
    slice_to_u64(match->position, &record->position);
    set_endpoint(framing, match->source, match->source_port, record, &record->source);
    set_endpoint(framing, match->destination, match->destination_port, record,
                 &record->destination);
}

static bool is_later(size_t row, const void *first)
{
    return row >= *(const size_t *)first;
}

void framing_apply(const Framing *framing, const RegexMatch *match, LogRecord *record)
{
    apply_row(framing, match, record);
    RegexMatch more;
    for (size_t first = 0;
         framing->format == &tcpdump &&
         regex_match_row(&aside_regex, slice_trim(match->rest), is_later, &first, &more);
         first = more.row + 1)
        apply_row(&asides[more.row], &more, record);
}
