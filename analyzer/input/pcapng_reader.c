/* pcapng blocks (draft-ietf-opsawg-pcapng). libpcap refuses files whose interfaces differ in link
 * type or snap length, as merged files do, and it hides blocks that Wireshark counts as frames. */
#include <byteswap.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "input/limits.h"
#include "input/record.h"

enum {
    BLOCK_SECTION = 0x0A0D0D0A,
    BLOCK_INTERFACE = 1,
    BLOCK_OLD_PACKET = 2,
    BLOCK_SIMPLE_PACKET = 3,
    BLOCK_STATISTICS = 5,
    BLOCK_PACKET = 6,
    BLOCK_JOURNAL = 9,
    BLOCK_SECRETS = 10,
    BLOCK_SYSDIG_EVENT = 0x204,
    BLOCK_SYSDIG_EVENT_2 = 0x216,
    BLOCK_SYSDIG_EVENT_2_LARGE = 0x221,
    BLOCK_CUSTOM = 0xBAD,
    BLOCK_CUSTOM_NO_COPY = 0x40000BAD,
};
enum { BYTE_ORDER_MAGIC = 0x1A2B3C4D, SECRETS_ESP = 0x45535053 };
enum { OPTION_TIME_RESOLUTION = 9, OPTION_TIME_OFFSET = 14, OPTION_DROPPED = 5 };
enum { BLOCK_OVERHEAD = 12, PACKET_HEADER_SIZE = 20 };

typedef struct {
    uint32_t link_type, snap_length;
    uint64_t ticks_per_second;
    uint64_t tick_length; /* in nanoseconds; 0 if it is not a whole number of them */
    int64_t offset_seconds;
} Interface;

typedef struct {
    RecordReader reader;
    Member member;
    bool swapped;
    Interface *interfaces; /* of the current section */
    size_t interface_count, interface_capacity;
} Pcapng;

static uint16_t u16_at(const Pcapng *file, Slice bytes, size_t at)
{
    uint16_t value = 0;
    memcpy(&value, bytes.data + at, sizeof(value));
    return file->swapped ? bswap_16(value) : value;
}

static uint32_t u32_at(const Pcapng *file, Slice bytes, size_t at)
{
    uint32_t value = 0;
    memcpy(&value, bytes.data + at, sizeof(value));
    return file->swapped ? bswap_32(value) : value;
}

/* The value of an option that has the given size, or absent. */
static Slice find_option(const Pcapng *file, Slice options, uint16_t code, size_t size)
{
    while (options.length >= 4 && u16_at(file, options, 0) != 0) {
        size_t length = u16_at(file, options, 2);
        Slice value = slice_take(slice_skip(options, 4), length);
        if (u16_at(file, options, 0) == code && value.length == size)
            return value;
        options = slice_skip(options, 4 + (length + 3) / 4 * 4);
    }
    return NO_SLICE;
}

static uint64_t u64_option(const Pcapng *file, Slice options, uint16_t code)
{
    uint64_t value = 0;
    Slice found = find_option(file, options, code, sizeof(value));
    if (found.data)
        memcpy(&value, found.data, sizeof(value));
    return file->swapped ? bswap_64(value) : value;
}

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
        input_warn(file->member.input, 0, "interfaces past the limit of %d were not read",
                   PCAPNG_INTERFACE_LIMIT);
        return;
    }
    Slice options = slice_skip(body, 8);
    uint64_t ticks = ticks_per_second(find_option(file, options, OPTION_TIME_RESOLUTION, 1));
    file->interfaces = memory_grow(file->interfaces, file->interface_count,
                                   &file->interface_capacity, sizeof(Interface));
    file->interfaces[file->interface_count++] =
        (Interface){.link_type = u16_at(file, body, 0),
                    .snap_length = u32_at(file, body, 4),
                    .ticks_per_second = ticks,
                    .tick_length = ticks && SECOND % ticks == 0 ? SECOND / ticks : 0,
                    .offset_seconds = (int64_t)u64_option(file, options, OPTION_TIME_OFFSET)};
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

static const Interface *interface_of(const Pcapng *file, uint32_t id, uint64_t frame)
{
    if (id < file->interface_count)
        return &file->interfaces[id];
    input_warn(file->member.input, frame,
               "the packet names an interface that is not described, and was not read");
    return NULL;
}

static bool read_packet(Pcapng *file, uint32_t type, Slice body, Packet *packet)
{
    uint64_t frame = ++file->member.input->packets;
    if (body.length < PACKET_HEADER_SIZE ||
        u32_at(file, body, 12) > body.length - PACKET_HEADER_SIZE) {
        input_warn(file->member.input, frame,
                   "the packet is longer than its block, and was not read");
        return false;
    }
    uint32_t id = type == BLOCK_PACKET ? u32_at(file, body, 0) : u16_at(file, body, 0);
    const Interface *interface = interface_of(file, id, frame);
    if (!interface)
        return false;
    uint64_t ticks = (uint64_t)u32_at(file, body, 4) << 32 | u32_at(file, body, 8);
    *packet = (Packet){.data = (const uint8_t *)body.data + PACKET_HEADER_SIZE,
                       .length = u32_at(file, body, 12),
                       .original_length = u32_at(file, body, 16),
                       .link_type = interface->link_type,
                       .frame = frame,
                       .time = time_of(interface, ticks)};
    return true;
}

static bool read_simple_packet(Pcapng *file, Slice body, Packet *packet)
{
    uint64_t frame = ++file->member.input->packets;
    const Interface *interface = interface_of(file, 0, frame);
    if (!interface || body.length < 4)
        return false;
    Slice data = slice_take(slice_skip(body, 4), u32_at(file, body, 0));
    if (interface->snap_length)
        data = slice_take(data, interface->snap_length);
    *packet = (Packet){.data = (const uint8_t *)data.data,
                       .length = (uint32_t)data.length,
                       .original_length = u32_at(file, body, 0),
                       .link_type = interface->link_type,
                       .frame = frame,
                       .time = TIME_UNKNOWN};
    return true;
}

static void read_statistics(const Pcapng *file, Slice body)
{
    uint64_t dropped = u64_option(file, slice_skip(body, 12), OPTION_DROPPED);
    if (dropped)
        input_warn(file->member.input, 0,
                   "the capturing program reports that it dropped %" PRIu64 " packets", dropped);
}

/* True if the block is a record. */
static bool read_block(Pcapng *file, uint32_t type, Slice body, Record *record)
{
    record->kind = RECORD_PACKET;
    switch (type) {
    case BLOCK_PACKET:
    case BLOCK_OLD_PACKET:
        return read_packet(file, type, body, &record->packet);
    case BLOCK_SIMPLE_PACKET:
        return read_simple_packet(file, body, &record->packet);
    case BLOCK_SECTION:
        file->interface_count = 0;
        return false;
    case BLOCK_INTERFACE:
        if (body.length >= 8)
            add_interface(file, body);
        return false;
    case BLOCK_STATISTICS:
        read_statistics(file, body);
        return false;
    case BLOCK_SECRETS:
        if (body.length < 8 || u32_at(file, body, 0) != SECRETS_ESP)
            return false;
        record->kind = RECORD_ESP_KEYS;
        record->keys = slice_take(slice_skip(body, 8), u32_at(file, body, 4));
        return true;
    case BLOCK_JOURNAL:
    case BLOCK_SYSDIG_EVENT:
    case BLOCK_SYSDIG_EVENT_2:
    case BLOCK_SYSDIG_EVENT_2_LARGE:
    case BLOCK_CUSTOM:
    case BLOCK_CUSTOM_NO_COPY:
        file->member.input->packets++; /* no packet, but a frame to Wireshark */
        return false;
    default:
        return false;
    }
}

/* Takes the next whole block off the stream; absent at the end or at damage. */
static Slice take_block(Pcapng *file)
{
    InputSummary *input = file->member.input;
    Slice block = byte_stream_peek(file->member.stream, BLOCK_OVERHEAD);
    size_t length = BLOCK_OVERHEAD;
    if (block.length >= BLOCK_OVERHEAD) {
        if (u32_at(file, block, 0) == BLOCK_SECTION && u32_at(file, block, 8) != BYTE_ORDER_MAGIC)
            file->swapped = !file->swapped;
        length = ((size_t)u32_at(file, block, 4) + 3) / 4 * 4; /* some writers omit the padding */
    }
    if (length < BLOCK_OVERHEAD || length > PCAPNG_BLOCK_LIMIT) {
        input_warn(input, input->packets + 1,
                   "the file is damaged here and the rest was not read: a block of %zu bytes, "
                   "where 12 up to the limit of %d MiB are possible",
                   length, PCAPNG_BLOCK_LIMIT >> 20);
        return NO_SLICE;
    }
    if (block.length < length)
        block = byte_stream_peek(file->member.stream, length);
    if (block.length < length) {
        if (block.length)
            record_warn_cut(&file->member);
        return NO_SLICE;
    }
    if (u32_at(file, block, length - 4) != u32_at(file, block, 4)) {
        input_warn(input, input->packets + 1,
                   "the file is damaged here and the rest was not read: a block's lengths differ");
        return NO_SLICE;
    }
    byte_stream_skip(file->member.stream, length);
    return slice_take(block, length);
}

static bool next_record(RecordReader *reader, Record *record)
{
    Pcapng *file = CONTAINER_OF(reader, Pcapng, reader);
    record->input = file->member.input;
    for (Slice block = take_block(file); block.data; block = take_block(file)) {
        Slice body = {block.data + 8, block.length - BLOCK_OVERHEAD};
        if (read_block(file, u32_at(file, block, 0), body, record))
            return true;
    }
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
    member->input->format = "pcapng";
    Pcapng *file = memory_alloc(sizeof(*file));
    *file = (Pcapng){.reader = {next_record, close_pcapng}, .member = *member};
    return &file->reader;
}
