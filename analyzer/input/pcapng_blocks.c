/* Cuts a pcapng file into blocks, each checked by the lengths at both of its ends. */
#include "input/pcapng_blocks.h"

#include "input/damage.h"
#include "input/limits.h"

enum { BLOCK_OVERHEAD = 12, BODY_AT = 8, BYTE_ORDER_MAGIC = 0x1A2B3C4D };

Slice block_option(const Blocks *blocks, Slice options, uint16_t code, size_t size)
{
    while (options.length >= 4 && block_u16(blocks, options, 0) != 0) {
        size_t length = block_u16(blocks, options, 2);
        Slice value = slice_take(slice_skip(options, 4), length);
        if (block_u16(blocks, options, 0) == code && value.length == size)
            return value;
        options = slice_skip(options, 4 + block_padded(length));
    }
    return NO_SLICE;
}

uint64_t block_u64_option(const Blocks *blocks, Slice options, uint16_t code)
{
    uint64_t value = 0;
    Slice found = block_option(blocks, options, code, sizeof(value));
    if (found.data)
        memcpy(&value, found.data, sizeof(value));
    return blocks->swapped ? bswap_64(value) : value;
}

/* Some writers leave the padding out of the length. */
static size_t size_at(const Blocks *blocks, Slice bytes, size_t at)
{
    return block_padded(block_u32(blocks, bytes, at));
}

static bool is_whole(const Blocks *blocks, Slice bytes, size_t size)
{
    return size >= BLOCK_OVERHEAD && bytes.length >= size &&
           block_u32(blocks, bytes, size - 4) == block_u32(blocks, bytes, 4);
}

static Block block_of(const Blocks *blocks, Slice bytes, size_t size)
{
    return (Block){.type = block_u32(blocks, bytes, 0),
                   .body = {bytes.data + BODY_AT, size - BLOCK_OVERHEAD}};
}

static bool starts_block(const void *context, ByteStream *stream, size_t at)
{
    const Blocks *blocks = context;
    Slice bytes = slice_skip(byte_stream_peek(stream, at + BLOCK_OVERHEAD), at);
    uint32_t type = bytes.length < BLOCK_OVERHEAD ? 0 : block_u32(blocks, bytes, 0);
    size_t size = type && type <= BLOCK_SECRETS ? size_at(blocks, bytes, 4) : 0;
    return size > BLOCK_OVERHEAD && size <= 2 * PACKET_SIZE_LIMIT &&
           is_whole(blocks, slice_skip(byte_stream_peek(stream, at + size), at), size);
}

static bool take_cut_block(const Blocks *blocks, Block *block)
{
    Slice bytes = byte_stream_peek(blocks->member.stream, 0);
    *block = (Block){.type = bytes.length < 4 ? 0 : block_u32(blocks, bytes, 0),
                     .body = slice_skip(bytes, BODY_AT),
                     .cut = true};
    return bytes.length > 0;
}

bool blocks_next(Blocks *blocks, Block *block)
{
    ByteStream *stream = blocks->member.stream;
    for (Slice bytes;
         (bytes = byte_stream_peek(stream, BLOCK_OVERHEAD)).length >= BLOCK_OVERHEAD;) {
        uint32_t type = block_u32(blocks, bytes, 0);
        ContentKind header = type > BLOCK_SECRETS ? sniff_capture(bytes) : CONTENT_UNKNOWN;
        if (header == CONTENT_PCAP)
            return false;
        blocks->swapped ^= header && block_u32(blocks, bytes, BODY_AT) != BYTE_ORDER_MAGIC;
        size_t size = size_at(blocks, bytes, 4);
        bool possible = size >= BLOCK_OVERHEAD && size <= PCAPNG_BLOCK_LIMIT;
        if (possible && bytes.length < size)
            bytes = byte_stream_peek(stream, size);
        if (possible && is_whole(blocks, bytes, size)) {
            *block = block_of(blocks, bytes, size);
            byte_stream_skip(stream, size);
            return true;
        }
        if (possible && bytes.length < size &&
            !damage_find_record(stream, size, starts_block, blocks))
            break;
        _Static_assert(PCAPNG_BLOCK_LIMIT == 16 << 20, "the warning names the limit");
        damage_skip(&blocks->member,
                    possible ? "a block's lengths differ"
                             : "a block is not of 12 bytes up to the limit of 16 MiB",
                    starts_block, blocks);
    }
    return take_cut_block(blocks, block);
}

bool blocks_take_last(const Blocks *blocks, Slice *bytes, Block *block)
{
    size_t size = bytes->length < BLOCK_OVERHEAD ? 0 : size_at(blocks, *bytes, bytes->length - 4);
    Slice last = slice_skip(*bytes, bytes->length - size);
    if (!is_whole(blocks, last, size))
        return false;
    *block = block_of(blocks, last, size);
    bytes->length -= size;
    return true;
}
