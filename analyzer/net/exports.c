/* Reads the tags of an exported PDU, and enters the decoder at the layer that they name. */
#include "net/exports.h"

#include <stdlib.h>

#include "base/memory.h"
#include "net/exported_tags.h"
#include "net/layers.h"

enum { TCP_INFO_SIZE = 14 };

typedef struct {
    Route route;
    Transport transport;
    Bytes payload;
    Slice dissector; /* or the name of a heuristic or of a table */
    uint32_t table_value;
    Bytes tcp_info, line_flags;
    bool is_ours;
} Export;

Route export_route(const Route *route)
{
    return (Route){.stamp = route->stamp,
                   .flags = WIRE_EXPORTED,
                   .depth = route->depth,
                   .loss = route->loss,
                   .open_ended = route->open_ended};
}

void export_read_address(Endpoint *endpoint, Bytes value)
{
    if (value.length == 4 || value.length == 16)
        address_set(&endpoint->address, value.data, value.length == 4 ? 4 : 6);
}

bool export_is_repeat(Exports *exports, const Route *route, Bytes message)
{
    if (exports->input != route->stamp.input || exports->frame != route->original_frame)
        *exports = (Exports){.input = route->stamp.input, .frame = route->original_frame};
    uint64_t hash = table_hash(bytes_text(message));
    for (size_t i = 0; i < smaller(exports->count, COUNT_OF(exports->hashes)); i++)
        if (exports->hashes[i] == hash)
            return true;
    exports->hashes[exports->count++ % COUNT_OF(exports->hashes)] = hash;
    return false;
}

static void read_own_tag(Export *export, uint16_t tag, Bytes value)
{
    Route *route = &export->route;
    uint32_t number = bytes_number(value);
    if (tag == TAG_WIRE_FLAGS) {
        if (number >> 16 <= TRANSPORT_WEBSOCKET)
            export->transport = (Transport)(number >> 16);
        route->flags = number & 0xFFFF;
        export->is_ours = true;
    } else if (tag == TAG_LINE_FLAGS) {
        export->line_flags = value;
    } else if (tag == TAG_MORE_FLAGS) {
        route->flags |= number << 16;
    } else if (tag == TAG_SEQUENCE) {
        route->sequence = (WireSequence){number, bytes_number(bytes_skip(value, 4)),
                                         bytes_number(bytes_skip(value, 8))};
    } else if (tag == TAG_SCTP_PROTOCOL) {
        route->sctp_protocol = number;
    } else if (tag == TAG_TUNNEL) {
        Endpoint end = {0};
        export_read_address(&end, bytes_skip(value, 4));
        route->teid = number;
        route->tunnel_end = end.address;
    }
}

static void read_tag(Export *export, uint16_t tag, Bytes value)
{
    static const Transport transports[] = {[PORT_TYPE_SCTP] = TRANSPORT_SCTP,
                                           [PORT_TYPE_TCP] = TRANSPORT_TCP,
                                           [PORT_TYPE_UDP] = TRANSPORT_UDP};
    Route *route = &export->route;
    uint32_t number = bytes_number(value);
    Slice text = bytes_text(value);
    if (tag == TAG_DISSECTOR || tag == TAG_HEURISTIC || tag == TAG_TABLE)
        export->dissector = slice_cut(&text, '\0');
    else if (tag == TAG_IPV4_SOURCE || tag == TAG_IPV6_SOURCE)
        export_read_address(&route->source, value);
    else if (tag == TAG_IPV4_DESTINATION || tag == TAG_IPV6_DESTINATION)
        export_read_address(&route->destination, value);
    else if (tag == TAG_PORT_TYPE && number < COUNT_OF(transports))
        export->transport = transports[number];
    else if (tag == TAG_SOURCE_PORT)
        route->source.port = (uint16_t)number;
    else if (tag == TAG_DESTINATION_PORT)
        route->destination.port = (uint16_t)number;
    else if (tag == TAG_ORIGINAL_FRAME)
        route->original_frame = number;
    else if (tag == TAG_TABLE_VALUE)
        export->table_value = number;
    else if (tag == TAG_TCP_INFO)
        export->tcp_info = value;
    else
        read_own_tag(export, tag, value);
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

/* Wireshark exports a message of TCP with all that follows it in its segment. What is unfinished
 * there comes again, whole, in a later record. */
static void deliver_each(Decoder *decoder, const Route *route, Bytes bytes)
{
    const SoughtProtocol *sought = decoder->claimants.sought;
    const Framing *framing = sought->claimant->framing;
    for (bool is_first = true; starts_sought(sought, bytes_text(bytes), bytes.missing);
         is_first = false) {
        bytes = bytes_skip(bytes, sought->leading_filler(bytes_text(bytes)));
        FramingNotes notes = {0};
        size_t length = framing->find_end(&notes, bytes_text(bytes));
        if (!length) {
            if (is_first || framing->is_whole(&notes, bytes_text(bytes), false))
                deliver_datagram(decoder, route, TRANSPORT_TCP, bytes);
            return;
        }
        deliver_datagram(decoder, route, TRANSPORT_TCP,
                         bytes_of(framing->trim(&notes, slice_take(bytes_text(bytes), length))));
        bytes = bytes_skip(bytes, length);
    }
}

/* Layers 4 and 7: what a transport, or TLS, carried. */
static void payload_decode(Decoder *decoder, Export *export)
{
    const SoughtProtocol *sought = decoder->claimants.sought;
    Route *route = &export->route;
    Slice name = export->dissector;
    Bytes bytes = export->payload;
    /* A tunnel is exported after what was in it, and with the ports of that. */
    if (slice_ends(name, SLICE("p.port")) && !route_has_port(route, (uint16_t) export->table_value))
        return;
    bool in_stream = export->transport == TRANSPORT_TCP && !export->is_ours &&
                     !slice_find(name, SLICE("udp")).data;
    if (export->line_flags.length && starts_sought(sought, bytes_text(bytes), bytes.missing))
        deliver_with_lines(decoder, export);
    else if (export->tcp_info.length >= TCP_INFO_SIZE)
        tcp_add_segment(decoder, route, be32(export->tcp_info.data + 2),
                        be32(export->tcp_info.data + 10), bytes);
    else if (in_stream && slice_equal_nocase(name, slice_of(sought->name)))
        deliver_each(decoder, route, bytes);
    else if (in_stream)
        tcp_append(decoder, route, bytes);
    else if (!hep_decode(decoder, route, bytes))
        deliver_datagram(decoder, route, export->transport, bytes);
}

/* Layer 3: what was in ESP, from the header of its transport on. */
static uint8_t protocol_named(Slice name)
{
    if (slice_equal(name, SLICE("udp")))
        return IPPROTO_UDP;
    if (slice_equal(name, SLICE("tcp")))
        return IPPROTO_TCP;
    return slice_equal(name, SLICE("sctp")) ? IPPROTO_SCTP : 0;
}

void exported_pdu_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    Export export = {.route = export_route(route)};
    for (uint16_t tag = 1; tag != TAG_END;) {
        if (bytes.length < 4)
            return;
        tag = be16(bytes.data);
        size_t size = 4U + be16(bytes.data + 2);
        read_tag(&export, tag, bytes_skip(bytes_sized(bytes, size), 4));
        bytes = bytes_skip(bytes, size);
    }
    export.payload = bytes;
    Slice name = export.dissector;
    if (slice_equal(name, SLICE("ip")) || slice_equal(name, SLICE("ipv6"))) {
        ip_decode(decoder, route, bytes); /* what Wireshark took out of a tunnel is genuine */
    } else if (slice_equal(name, SLICE("eth")) || slice_starts(name, SLICE("eth_"))) {
        ethertype_decode(decoder, route, ETHERTYPE_BRIDGED, bytes);
    } else if (protocol_named(name)) {
        export.route.flags = WIRE_IN_ESP;
        ip_payload_decode(decoder, &export.route, protocol_named(name), bytes);
    } else {
        payload_decode(decoder, &export);
    }
}
