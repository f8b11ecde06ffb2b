/* Writes each message as an exported PDU. */
#include "net/pcap_writer.h"

#include "base/buffer.h"
#include "input/packet.h"
#include "net/exported_tags.h"

enum { FRAME_SIZE_LIMIT = 262144, TAG_SIZE_LIMIT = 65532 };

static void add_number(Buffer *bytes, uint64_t number, int size)
{
    while (size--)
        buffer_add_char(bytes, (char)(number >> (8 * size)));
}

static void add_tag(Buffer *bytes, uint16_t tag, Slice value)
{
    size_t padding = -value.length % 4;
    add_number(bytes, tag, 2);
    add_number(bytes, value.length + padding, 2);
    buffer_add(bytes, value);
    add_number(bytes, 0, (int)padding);
}

static void add_number_tag(Buffer *bytes, uint16_t tag, uint32_t number)
{
    add_number(bytes, tag, 2);
    add_number(bytes, 4, 2);
    add_number(bytes, number, 4);
}

static void add_endpoint(Buffer *bytes, const Endpoint *endpoint, bool is_source)
{
    const char *address = (const char *)endpoint->address.bytes;
    if (endpoint->address.version == 4)
        add_tag(bytes, is_source ? TAG_IPV4_SOURCE : TAG_IPV4_DESTINATION, (Slice){address, 4});
    if (endpoint->address.version == 6)
        add_tag(bytes, is_source ? TAG_IPV6_SOURCE : TAG_IPV6_DESTINATION, (Slice){address, 16});
    if (endpoint->port)
        add_number_tag(bytes, is_source ? TAG_SOURCE_PORT : TAG_DESTINATION_PORT, endpoint->port);
}

static void add_line_flags(Buffer *bytes, const WireMessage *message)
{
    Buffer flags = {0};
    bool any = false;
    for (size_t i = 0; i < message->log_line_count && i < TAG_SIZE_LIMIT; i++) {
        buffer_add_char(&flags, (char)message->log_lines[i].flags);
        any |= message->log_lines[i].flags != 0;
    }
    if (any)
        add_tag(bytes, TAG_LINE_FLAGS, buffer_slice(&flags));
    buffer_free(&flags);
}

static void add_carriage(Buffer *bytes, const WireMessage *message)
{
    Buffer value = {0};
    const WireSequence *sequence = &message->sequence;
    if (message->flags >> 16)
        add_number_tag(bytes, TAG_MORE_FLAGS, message->flags >> 16);
    if (sequence->run || sequence->esp_spi) {
        add_number(&value, (uint64_t)sequence->run << 32 | sequence->peer_run, 8);
        add_number(&value, sequence->esp_spi, 4);
        add_tag(bytes, TAG_SEQUENCE, buffer_slice(&value));
    }
    if (message->sctp_protocol)
        add_number_tag(bytes, TAG_SCTP_PROTOCOL, message->sctp_protocol);
    if (message->tunnel_end.version) {
        buffer_truncate(&value, 0);
        add_number(&value, message->teid, 4);
        buffer_add(&value, (Slice){(const char *)message->tunnel_end.bytes,
                                   message->tunnel_end.version == 4 ? 4 : 16});
        add_tag(bytes, TAG_TUNNEL, buffer_slice(&value));
    }
    buffer_free(&value);
}

static void add_tags(Buffer *bytes, const char *dissector, const WireMessage *message)
{
    static const uint32_t port_types[] = {
        [TRANSPORT_UDP] = PORT_TYPE_UDP,       [TRANSPORT_TCP] = PORT_TYPE_TCP,
        [TRANSPORT_TLS] = PORT_TYPE_TCP,       [TRANSPORT_SCTP] = PORT_TYPE_SCTP,
        [TRANSPORT_WEBSOCKET] = PORT_TYPE_TCP,
    };
    add_tag(bytes, TAG_DISSECTOR, slice_of(dissector));
    add_endpoint(bytes, &message->source, true);
    add_endpoint(bytes, &message->destination, false);
    if (port_types[message->transport])
        add_number_tag(bytes, TAG_PORT_TYPE, port_types[message->transport]);
    add_number_tag(bytes, TAG_WIRE_FLAGS,
                   (uint32_t)message->transport << 16 | (message->flags & 0xFFFF));
    add_carriage(bytes, message);
    add_line_flags(bytes, message);
    add_tag(bytes, TAG_END, NO_SLICE);
}

void pcap_writer_begin(FILE *file)
{
    /* Nanosecond times, version 2.4, in this machine's byte order as the format allows. */
    const uint32_t magic = 0xa1b23c4d;
    const uint16_t version[] = {2, 4};
    const uint32_t rest[] = {0, 0, FRAME_SIZE_LIMIT, LINK_EXPORTED_PDU};
    fwrite(&magic, sizeof(magic), 1, file);
    fwrite(version, sizeof(version), 1, file);
    fwrite(rest, sizeof(rest), 1, file);
}

bool pcap_writer_add(FILE *file, const char *dissector, const WireMessage *message)
{
    Buffer frame = {0};
    add_tags(&frame, dissector, message);
    buffer_add(&frame, message->text);
    Slice kept = slice_take(buffer_slice(&frame), FRAME_SIZE_LIMIT);
    int64_t time = message->time == TIME_UNKNOWN ? 0 : message->time;
    const uint32_t header[] = {(uint32_t)(time / SECOND), (uint32_t)(time % SECOND),
                               (uint32_t)kept.length, (uint32_t)frame.length};
    fwrite(header, sizeof(header), 1, file);
    fwrite(kept.data, 1, kept.length, file);
    bool whole = kept.length == frame.length;
    buffer_free(&frame);
    return whole;
}
