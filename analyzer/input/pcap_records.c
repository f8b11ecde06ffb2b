/* Checks each record header of a pcap file (pcap-savefile(5)) by itself and by the next one. */
#include "input/pcap_records.h"

#include <byteswap.h>

#include "input/damage.h"
#include "input/limits.h"

enum { FILE_HEADER_SIZE = 24, SNAP_LENGTH_AT = 16, HEADER_SIZE = 16, PATCHED_HEADER_SIZE = 24 };
/* Some writers leave a header of their own out of the original length. */
enum { LENGTH_SLACK = 32, DAY_SECONDS = 86400 };

typedef struct {
    uint32_t seconds, fraction, length, original_length;
} Header;

static Header header_of(const PcapRecords *records, Slice bytes)
{
    Header header;
    memcpy(&header, bytes.data, sizeof(header));
    return !records->swapped ? header
                             : (Header){bswap_32(header.seconds), bswap_32(header.fraction),
                                        bswap_32(header.length), bswap_32(header.original_length)};
}

/* The size of the record that `bytes` starts with, or 0 if its header is impossible. */
static size_t record_size(const PcapRecords *records, Slice bytes)
{
    Header header = header_of(records, bytes);
    bool possible = header.original_length
                        ? header.length <= (uint64_t)header.original_length + LENGTH_SLACK
                        : (header.seconds || header.length) && !sniff_capture(bytes);
    return possible && header.length <= PACKET_SIZE_LIMIT ? records->header_size + header.length
                                                          : 0;
}

static bool is_typical(Header header)
{
    return header.length && header.length <= header.original_length &&
           header.original_length <= PACKET_SIZE_LIMIT && header.fraction < SECOND;
}

/* A typical header before another of the same day, before a file header, or at the very end. */
static bool starts_record(const void *context, ByteStream *stream, size_t at)
{
    const PcapRecords *records = context;
    Slice bytes = slice_skip(byte_stream_peek(stream, at + HEADER_SIZE), at);
    Header header = bytes.length < HEADER_SIZE ? (Header){0} : header_of(records, bytes);
    if (!is_typical(header))
        return false;
    size_t end = at + records->header_size + header.length;
    bytes = byte_stream_peek(stream, end + HEADER_SIZE);
    if (bytes.length < end + HEADER_SIZE)
        return bytes.length == end;
    Header next = header_of(records, slice_skip(bytes, end));
    return sniff_capture(slice_skip(bytes, end)) ||
           (is_typical(next) && next.seconds - header.seconds + DAY_SECONDS < 2 * DAY_SECONDS);
}

/* The size of the first record if it is sound, else 0. One that is not followed by a record has
 * lost its end if another starts inside it. */
static size_t check_first(const PcapRecords *records)
{
    Slice bytes = byte_stream_peek(records->stream, HEADER_SIZE);
    size_t size = bytes.length < HEADER_SIZE ? 0 : record_size(records, bytes);
    bytes = byte_stream_peek(records->stream, size + HEADER_SIZE);
    if (!size || bytes.length < size)
        return 0;
    Slice next = slice_skip(bytes, size);
    if (!next.length || (next.length >= HEADER_SIZE && record_size(records, next)))
        return size;
    return damage_find_record(records->stream, size, starts_record, records) ? 0 : size;
}

/* The first record, and those after it that have been read already and are followed by another. */
static size_t check_some(const PcapRecords *records)
{
    size_t sound = check_first(records);
    Slice rest = slice_skip(byte_stream_peek(records->stream, 0), sound);
    for (size_t size = 0, last = 0; sound && rest.length >= HEADER_SIZE; last = size) {
        if (!(size = record_size(records, rest)))
            break;
        sound += last;
        rest = slice_skip(rest, size);
    }
    return sound;
}

PcapRecords pcap_records_start(ByteStream *stream)
{
    Slice header = byte_stream_peek(stream, FILE_HEADER_SIZE);
    uint32_t magic = 0;
    memcpy(&magic, header.data, sizeof(magic));
    bool swapped = magic >> 16 != 0xA1B2;
    bool patched = (swapped ? bswap_32(magic) : magic) == 0xA1B2CD34;
    /* libpcap silently shortens packets to the snap length in the header, which some writers get
     * wrong. Zero stands for the largest. */
    if (header.length >= FILE_HEADER_SIZE)
        memset((char *)header.data + SNAP_LENGTH_AT, 0, sizeof(uint32_t));
    return (PcapRecords){stream, swapped, patched ? PATCHED_HEADER_SIZE : HEADER_SIZE,
                         slice_take(header, FILE_HEADER_SIZE).length};
}

size_t pcap_records_read(PcapRecords *records, char *into, size_t size)
{
    if (!records->sound)
        records->sound = check_some(records);
    size_t got =
        byte_stream_read(records->stream, into, size < records->sound ? size : records->sound);
    records->sound -= got;
    return got;
}

bool pcap_records_recover(PcapRecords *records, const Member *member, uint32_t link_type)
{
    Slice bytes = byte_stream_peek(records->stream, HEADER_SIZE);
    if (!bytes.length || sniff_capture(bytes))
        return false;
    Packet packet = {.link_type = link_type};
    if (bytes.length >= HEADER_SIZE) {
        size_t size = record_size(records, bytes);
        if (!size || damage_find_record(records->stream, size, starts_record, records)) {
            damage_skip(member, size ? "a record lacks its end" : "a record's length is impossible",
                        starts_record, records);
            return true;
        }
        bytes = byte_stream_peek(records->stream, size);
        Slice data = slice_skip(bytes, records->header_size);
        packet.data = (const uint8_t *)data.data;
        packet.length = (uint32_t)data.length;
        packet.original_length = header_of(records, bytes).original_length;
    }
    damage_end_in_record(member, &packet);
    return false;
}
