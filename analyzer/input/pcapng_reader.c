/* pcapng blocks (draft-ietf-opsawg-pcapng). libpcap refuses files whose interfaces differ in link
 * type or snap length, as merged files do, and it hides blocks that Wireshark counts as frames. */
#include "input/pcapng_reader.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "input/damage.h"
#include "input/limits.h"
#include "input/pcapng_blocks.h"

enum { SECRETS_ESP = 0x45535053, SECRETS_TLS = 0x544C534B };
enum { OPTION_TIME_RESOLUTION = 9, OPTION_TIME_OFFSET = 14 };
enum { OPTION_DROPPED_BEFORE = 4, OPTION_INTERFACE_DROPPED = 5, OPTION_SYSTEM_DROPPED = 7 };
enum { PACKET_HEADER_SIZE = 20, STATISTICS_HEADER_SIZE = 12, TAIL_SIZE = 8192 };
enum { SHORTEST_SNAP_LENGTH = 64 };

typedef struct {
    uint32_t link_type, snap_length;
    uint64_t ticks_per_second;
    uint64_t tick_length; /* in nanoseconds; 0 if it is not a whole number of them */
    int64_t offset_seconds;
    uint64_t dropped, dropped_between; /* by its statistics, and by its packets */
} Interface;

typedef struct {
    RecordReader reader;
    Blocks blocks;
    InputSummary *input;
    bool has_read_tail;
    uint64_t dropped;
    Interface *interfaces; /* of the current section */
    size_t interface_count, interface_capacity;
} Pcapng;

/* 0 for a resolution that 64 bits cannot hold. */
static uint64_t ticks_per_second(Slice resolution)
{
    unsigned code = resolution.data ? (uint8_t)resolution.data[0] : 6;
    uint64_t ticks = 1;
    for (unsigned i = 0; i < (code & 0x7F); i++)
        if (__builtin_mul_overflow(ticks, code & 0x80 ? 2U : 10U, &ticks))
            return 0;
    return ticks;
}

static void add_interface(Pcapng *file, Slice body)
{
    if (file->interface_count == PCAPNG_INTERFACE_LIMIT) {
        input_warn(file->input, 0, "interfaces past the limit of %d were not read",
                   PCAPNG_INTERFACE_LIMIT);
        return;
    }
    Slice options = slice_skip(body, 8);
    uint64_t ticks =
        ticks_per_second(block_option(&file->blocks, options, OPTION_TIME_RESOLUTION, 1));
    file->interfaces = memory_grow(file->interfaces, file->interface_count,
                                   &file->interface_capacity, sizeof(Interface));
    file->interfaces[file->interface_count++] = (Interface){
        .link_type = block_u16(&file->blocks, body, 0),
        .snap_length = block_u32(&file->blocks, body, 4),
        .ticks_per_second = ticks,
        .tick_length = ticks && SECOND % ticks == 0 ? SECOND / ticks : 0,
        .offset_seconds = (int64_t)block_u64_option(&file->blocks, options, OPTION_TIME_OFFSET)};
}

static int64_t time_of(const Interface *interface, uint64_t ticks)
{
    uint64_t per_second = interface->ticks_per_second;
    int64_t time = 0;
    int64_t offset = 0;
    bool wild =
        per_second == 0 || __builtin_mul_overflow(interface->offset_seconds, SECOND, &offset);
    if (interface->tick_length) {
        wild |= __builtin_mul_overflow(ticks, interface->tick_length, &time);
    } else if (!wild) {
        double fraction = (double)(ticks % per_second) / (double)per_second;
        wild = __builtin_mul_overflow(ticks / per_second, SECOND, &time) ||
               __builtin_add_overflow(time, (int64_t)(fraction * (double)SECOND), &time);
    }
    wild |= __builtin_add_overflow(time, offset, &time);
    return wild || time < 0 || time > TIME_LIMIT ? TIME_UNKNOWN : time;
}

static uint64_t saturated_sum(uint64_t a, uint64_t b)
{
    return a + b < a ? UINT64_MAX : a + b;
}

/* All ones stand for a count that is not known. */
static uint64_t count_in(const Pcapng *file, Slice options, uint16_t code)
{
    uint64_t count = block_u64_option(&file->blocks, options, code);
    return count == UINT64_MAX ? 0 : count;
}

static uint64_t dropped_by_statistics(const Pcapng *file, Slice body)
{
    Slice options = slice_skip(body, STATISTICS_HEADER_SIZE);
    return saturated_sum(count_in(file, options, OPTION_INTERFACE_DROPPED),
                         count_in(file, options, OPTION_SYSTEM_DROPPED));
}

static void raise_dropped(const Pcapng *file, uint64_t total)
{
    if (total > file->input->dropped_packets)
        file->input->dropped_packets = total;
}

/* Statistics count from the start of the capture, and include what the packets have told of. */
static void note_dropped(Pcapng *file, Interface *interface, uint64_t total)
{
    if (total <= interface->dropped)
        return;
    file->dropped = saturated_sum(file->dropped, total - interface->dropped);
    interface->dropped = total;
    raise_dropped(file, file->dropped);
}

/* dumpcap writes its statistics last, but calls are judged long before the end is read. */
static void read_final_statistics(Pcapng *file)
{
    ByteStream *stream = file->blocks.member.stream;
    char tail[TAIL_SIZE];
    Slice rest = {tail, stream->read_tail ? stream->read_tail(stream, tail, sizeof(tail)) : 0};
    for (Block block; blocks_take_last(&file->blocks, &rest, &block) && block.type != BLOCK_PACKET;)
        if (block.type == BLOCK_STATISTICS)
            raise_dropped(file, dropped_by_statistics(file, block.body));
    file->has_read_tail = true;
}

static Interface *interface_of(const Pcapng *file, uint32_t id, uint64_t frame)
{
    if (id < file->interface_count)
        return &file->interfaces[id];
    input_incomplete(file->input, frame,
                     "the packet names an interface that is not described, and was not read");
    return NULL;
}

/* No snap length leaves next to nothing of a packet that its block has room for in full. */
static bool lengths_fit(const Pcapng *file, Slice body)
{
    if (body.length < PACKET_HEADER_SIZE)
        return false;
    size_t room = body.length - PACKET_HEADER_SIZE;
    size_t length = block_u32(&file->blocks, body, 12);
    size_t original = block_u32(&file->blocks, body, 16);
    return length <= room &&
           (length >= original || length >= SHORTEST_SNAP_LENGTH || block_padded(original) != room);
}

static bool read_packet(Pcapng *file, uint32_t type, Slice body, Packet *packet)
{
    uint64_t frame = ++file->input->packets;
    if (!lengths_fit(file, body)) {
        input_incomplete(file->input, frame,
                         "the packet's length does not fit its block, and it was not read");
        return false;
    }
    uint32_t id = type == BLOCK_PACKET ? block_u32(&file->blocks, body, 0)
                                       : block_u16(&file->blocks, body, 0);
    Interface *interface = interface_of(file, id, frame);
    if (!interface)
        return false;
    Slice options =
        slice_skip(body, PACKET_HEADER_SIZE + block_padded(block_u32(&file->blocks, body, 12)));
    if (options.length) {
        interface->dropped_between = saturated_sum(interface->dropped_between,
                                                   count_in(file, options, OPTION_DROPPED_BEFORE));
        note_dropped(file, interface, interface->dropped_between);
    }
    uint64_t ticks =
        (uint64_t)block_u32(&file->blocks, body, 4) << 32 | block_u32(&file->blocks, body, 8);
    *packet = (Packet){.data = (const uint8_t *)body.data + PACKET_HEADER_SIZE,
                       .length = block_u32(&file->blocks, body, 12),
                       .original_length = block_u32(&file->blocks, body, 16),
                       .link_type = interface->link_type,
                       .frame = frame,
                       .time = time_of(interface, ticks)};
    return true;
}

static bool read_simple_packet(Pcapng *file, Slice body, Packet *packet)
{
    uint64_t frame = ++file->input->packets;
    const Interface *interface = interface_of(file, 0, frame);
    if (!interface || body.length < 4)
        return false;
    Slice data = slice_take(slice_skip(body, 4), block_u32(&file->blocks, body, 0));
    if (interface->snap_length)
        data = slice_take(data, interface->snap_length);
    *packet = (Packet){.data = (const uint8_t *)data.data,
                       .length = (uint32_t)data.length,
                       .original_length = block_u32(&file->blocks, body, 0),
                       .link_type = interface->link_type,
                       .frame = frame,
                       .time = TIME_UNKNOWN};
    return true;
}

static void read_statistics(Pcapng *file, Slice body)
{
    uint32_t id =
        body.length < STATISTICS_HEADER_SIZE ? UINT32_MAX : block_u32(&file->blocks, body, 0);
    if (id < file->interface_count)
        note_dropped(file, &file->interfaces[id], dropped_by_statistics(file, body));
}

static bool read_secrets(const Pcapng *file, Slice body, Record *record)
{
    uint32_t type = body.length < 8 ? 0 : block_u32(&file->blocks, body, 0);
    if (type != SECRETS_ESP && type != SECRETS_TLS)
        return false;
    record->kind = type == SECRETS_ESP ? RECORD_ESP_KEYS : RECORD_TLS_KEYS;
    record->keys = slice_take(slice_skip(body, 8), block_u32(&file->blocks, body, 4));
    return true;
}

/* Nothing protects the type of a block, so a spoilt one shows only by what it holds. */
static bool has_shape_of_packet(const Pcapng *file, Slice body)
{
    return body.length > 2 * PACKET_HEADER_SIZE &&
           block_u32(&file->blocks, body, 0) < file->interface_count &&
           block_u32(&file->blocks, body, 12) > PACKET_HEADER_SIZE &&
           block_u32(&file->blocks, body, 12) == block_u32(&file->blocks, body, 16) &&
           lengths_fit(file, body);
}

/* True if the block is a record. */
static bool read_block(Pcapng *file, uint32_t type, Slice body, Record *record)
{
    record->kind = RECORD_PACKET;
    if (type != BLOCK_PACKET && type != BLOCK_OLD_PACKET && has_shape_of_packet(file, body)) {
        input_incomplete(file->input, ++file->input->packets,
                         "the file is damaged here: a packet stands in a block of type %" PRIu32
                         ", and was not read",
                         type);
        return false;
    }
    switch (type) {
    case BLOCK_PACKET:
    case BLOCK_OLD_PACKET:
        return read_packet(file, type, body, &record->packet);
    case BLOCK_SIMPLE_PACKET:
        return read_simple_packet(file, body, &record->packet);
    case BLOCK_SECTION:
        file->interface_count = 0;
        if (!file->has_read_tail)
            read_final_statistics(file);
        return false;
    case BLOCK_INTERFACE:
        if (body.length >= 8)
            add_interface(file, body);
        return false;
    case BLOCK_STATISTICS:
        read_statistics(file, body);
        return false;
    case BLOCK_SECRETS:
        return read_secrets(file, body, record);
    case BLOCK_JOURNAL:
    case BLOCK_SYSDIG_EVENT:
    case BLOCK_SYSDIG_EVENT_2:
    case BLOCK_SYSDIG_EVENT_2_LARGE:
    case BLOCK_CUSTOM:
    case BLOCK_CUSTOM_NO_COPY:
        file->input->packets++; /* no packet, but a frame to Wireshark */
        return false;
    default:
        return false;
    }
}

static void end_in_block(const Pcapng *file, const Block *block)
{
    Packet packet = {0};
    Slice body = block->body;
    if (block->type == BLOCK_PACKET && body.length >= PACKET_HEADER_SIZE &&
        block_u32(&file->blocks, body, 0) < file->interface_count) {
        Slice data =
            slice_take(slice_skip(body, PACKET_HEADER_SIZE), block_u32(&file->blocks, body, 12));
        packet =
            (Packet){.data = (const uint8_t *)data.data,
                     .length = (uint32_t)data.length,
                     .original_length = block_u32(&file->blocks, body, 16),
                     .link_type = file->interfaces[block_u32(&file->blocks, body, 0)].link_type};
    }
    bool after_packets = block->type == BLOCK_STATISTICS || block->type == BLOCK_NAMES;
    damage_end_in_record(&file->blocks.member, after_packets ? NULL : &packet);
}

static bool next_record(RecordReader *reader, Record *record)
{
    Pcapng *file = CONTAINER_OF(reader, Pcapng, reader);
    record->input = file->input;
    for (Block block; blocks_next(&file->blocks, &block);) {
        if (block.cut)
            end_in_block(file, &block);
        else if (read_block(file, block.type, block.body, record))
            return true;
    }
    if (file->dropped)
        input_warn(file->input, 0,
                   "the capturing program reports that it dropped %" PRIu64 " packets",
                   file->dropped);
    return false;
}

static void close_pcapng(RecordReader *reader)
{
    Pcapng *file = CONTAINER_OF(reader, Pcapng, reader);
    free(file->interfaces);
    free(file);
}

RecordReader *pcapng_reader_open(const Member *member)
{
    Pcapng *file = memory_alloc(sizeof(*file));
    *file = (Pcapng){
        .reader = {next_record, close_pcapng}, .blocks.member = *member, .input = member->input};
    return &file->reader;
}
