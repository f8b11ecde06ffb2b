/* HEP 3: messages that a capture agent sends on with their addresses. */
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
    uint32_t seconds, microseconds;
} Export;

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
        export->transport = hep_transport(bytes_number(value));
    else if (type == HEP_IPV4_SOURCE || type == HEP_IPV6_SOURCE)
        export_read_address(&route->source, value);
    else if (type == HEP_IPV4_DESTINATION || type == HEP_IPV6_DESTINATION)
        export_read_address(&route->destination, value);
    else if (type == HEP_SOURCE_PORT)
        route->source.port = (uint16_t)bytes_number(value);
    else if (type == HEP_DESTINATION_PORT)
        route->destination.port = (uint16_t)bytes_number(value);
    else if (type == HEP_SECONDS)
        export->seconds = bytes_number(value);
    else if (type == HEP_MICROSECONDS)
        export->microseconds = bytes_number(value);
    else if (type == HEP_PAYLOAD)
        export->payload = value;
    else if (type == HEP_COMPRESSED_PAYLOAD)
        input_incomplete(
            route->stamp.input, route->stamp.frame,
            "a compressed HEP payload was not read; turn compression off in the agent");
}

bool hep_decode(Decoder *decoder, const Route *route, Bytes bytes)
{
    if (bytes.length < HEP_HEADER_SIZE || memcmp(bytes.data, "HEP3", 4) != 0)
        return false;
    Export export = {.route = export_route(route)};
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
