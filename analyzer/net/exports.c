/* Messages that a tool wrote down with their addresses: HEP 3 and Wireshark's exported PDUs. */
#include <stdlib.h>

#include "base/memory.h"
#include "net/exported_tags.h"
#include "net/layers.h"

enum {
    HEP_PROTOCOL = 2,
    HEP_IPV4_SOURCE = 3,
    HEP_IPV4_DESTINATION = 4,
    HEP_IPV6_SOURCE = 5,
    HEP_IPV6_DESTINATION = 6,
    HEP_SOURCE_PORT = 7,
    HEP_DESTINATION_PORT = 8,
    HEP_SECONDS = 9,
    HEP_MICROSECONDS = 10,
    HEP_PAYLOAD = 15,
    HEP_COMPRESSED_PAYLOAD = 16,
};
enum { HEP_HEADER_SIZE = 6, HEP_PROTOCOL_TLS = 22 /* as Kamailio and OpenSIPS write it */ };

typedef struct {
    Route route;
    Transport transport;
    Bytes payload;
    uint32_t seconds, microseconds; /* HEP */
    Slice dissector;                /* exported PDUs */
    Bytes line_flags;
} Export;

static Export export_on(const Route *route)
{
    Export export = {.route = *route};
    export.route.source = export.route.destination = (Endpoint){0};
    export.route.flags = WIRE_EXPORTED;
    return export;
}

static uint32_t number_of(Bytes value)
{
    uint32_t number = 0;
    for (size_t i = 0; i < smaller(value.length, 4); i++)
        number = number << 8 | value.data[i];
    return number;
}

static void read_address(Endpoint *endpoint, Bytes value)
{
    if (value.length == 4 || value.length == 16)
        address_set(&endpoint->address, value.data, value.length == 4 ? 4 : 6);
}

static Transport hep_transport(uint32_t protocol)
{
    if (protocol == IPPROTO_UDP || protocol == IPPROTO_TCP)
        return protocol == IPPROTO_UDP ? TRANSPORT_UDP : TRANSPORT_TCP;
    if (protocol == IPPROTO_SCTP)
        return TRANSPORT_SCTP;
    return protocol == HEP_PROTOCOL_TLS ? TRANSPORT_TLS : TRANSPORT_UNKNOWN;
}

static void read_hep_chunk(Export *export, uint32_t type, Bytes value)
{
    Route *route = &export->route;
    if (type == HEP_PROTOCOL)
        export->transport = hep_transport(number_of(value));
    else if (type == HEP_IPV4_SOURCE || type == HEP_IPV6_SOURCE)
        read_address(&route->source, value);
    else if (type == HEP_IPV4_DESTINATION || type == HEP_IPV6_DESTINATION)
        read_address(&route->destination, value);
    else if (type == HEP_SOURCE_PORT)
        route->source.port = (uint16_t)number_of(value);
    else if (type == HEP_DESTINATION_PORT)
        route->destination.port = (uint16_t)number_of(value);
    else if (type == HEP_SECONDS)
        export->seconds = number_of(value);
    else if (type == HEP_MICROSECONDS)
        export->microseconds = number_of(value);
    else if (type == HEP_PAYLOAD)
        export->payload = value;
    else if (type == HEP_COMPRESSED_PAYLOAD)
        input_warn(route->stamp.input, route->stamp.frame,
                   "a compressed HEP payload was not read; turn compression off in the agent");
}

bool hep_decode(Decoder *decoder, const Route *route, Bytes bytes)
{
    if (bytes.length < HEP_HEADER_SIZE || memcmp(bytes.data, "HEP3", 4) != 0)
        return false;
    Export export = export_on(route);
    bytes = bytes_skip(bytes, HEP_HEADER_SIZE);
    while (bytes.length >= HEP_HEADER_SIZE && be16(bytes.data + 4) >= HEP_HEADER_SIZE) {
        size_t size = be16(bytes.data + 4);
        /* Read with its vendor, so that only the generic chunks of vendor 0 match. */
        read_hep_chunk(&export, be32(bytes.data),
                       bytes_skip(bytes_sized(bytes, size), HEP_HEADER_SIZE));
        bytes = bytes_skip(bytes, size);
    }
    if (export.seconds)
        export.route.stamp.time = export.seconds * SECOND + export.microseconds * INT64_C(1000);
    if (export.payload.length)
        deliver_datagram(decoder, &export.route, export.transport, export.payload);
    return true;
}

static void read_own_flags(Export *export, uint32_t value)
{
    if (value >> 16 <= TRANSPORT_WEBSOCKET)
        export->transport = (Transport)(value >> 16);
    export->route.flags = value & 0xFFFF;
}

static void read_tag(Export *export, uint16_t tag, Bytes value)
{
    static const Transport transports[] = {[PORT_TYPE_SCTP] = TRANSPORT_SCTP,
                                           [PORT_TYPE_TCP] = TRANSPORT_TCP,
                                           [PORT_TYPE_UDP] = TRANSPORT_UDP};
    Route *route = &export->route;
    uint32_t number = number_of(value);
    Slice text = bytes_text(value);
    if (tag == TAG_DISSECTOR)
        export->dissector = slice_cut(&text, '\0');
    else if (tag == TAG_IPV4_SOURCE || tag == TAG_IPV6_SOURCE)
        read_address(&route->source, value);
    else if (tag == TAG_IPV4_DESTINATION || tag == TAG_IPV6_DESTINATION)
        read_address(&route->destination, value);
    else if (tag == TAG_PORT_TYPE && number < COUNT_OF(transports))
        export->transport = transports[number];
    else if (tag == TAG_SOURCE_PORT)
        route->source.port = (uint16_t)number;
    else if (tag == TAG_DESTINATION_PORT)
        route->destination.port = (uint16_t)number;
    else if (tag == TAG_WIRE_FLAGS)
        read_own_flags(export, number);
    else if (tag == TAG_LINE_FLAGS)
        export->line_flags = value;
}

/* A message that `extract` took from a log with masked or cut lines. */
static void deliver_with_lines(Decoder *decoder, const Export *export)
{
    WireMessage message = message_of(&export->route, export->transport, export->payload);
    for (Slice rest = message.text; rest.length; slice_next_line(&rest))
        message.log_line_count++;
    LogLine *lines = memory_zeroed(message.log_line_count, sizeof(*lines));
    for (size_t i = 0; i < message.log_line_count; i++)
        lines[i] =
            (LogLine){.number = (uint32_t)message.frame,
                      .flags = i < export->line_flags.length ? export->line_flags.data[i] : 0};
    message.log_lines = lines;
    deliver(decoder, decoder->claimants.sought->claimant, export->route.stamp.order, &message);
    free(lines);
}

void exported_pdu_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    Export export = export_on(route);
    for (uint16_t tag = 1; tag != TAG_END;) {
        if (bytes.length < 4)
            return;
        tag = be16(bytes.data);
        size_t size = 4U + be16(bytes.data + 2);
        read_tag(&export, tag, bytes_skip(bytes_sized(bytes, size), 4));
        bytes = bytes_skip(bytes, size);
    }
    export.payload = bytes;
    const SoughtProtocol *sought = decoder->claimants.sought;
    Slice name = export.dissector;
    if (slice_equal(name, SLICE("ip")) || slice_equal(name, SLICE("ipv6")))
        ip_decode(decoder, route, bytes); /* what Wireshark took out of a tunnel is genuine */
    else if (slice_equal(name, SLICE("eth")) || slice_starts(name, SLICE("eth_")))
        ethertype_decode(decoder, route, ETHERTYPE_BRIDGED, bytes);
    else if (export.line_flags.length && starts_sought(sought, bytes_text(bytes), bytes.missing))
        deliver_with_lines(decoder, &export);
    else if (export.transport == TRANSPORT_TCP && !slice_equal_nocase(name, slice_of(sought->name)))
        tcp_append(decoder, &export.route, bytes); /* "sip.tcp": TLS records, not messages */
    else
        deliver_datagram(decoder, &export.route, export.transport, bytes);
}
