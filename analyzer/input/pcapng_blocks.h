/* The blocks of a pcapng file (draft-ietf-opsawg-pcapng), in either byte order and past damage. */
#pragma once

#include <byteswap.h>

#include "input/walk.h"

enum {
    BLOCK_SECTION = 0x0A0D0D0A,
    BLOCK_INTERFACE = 1,
    BLOCK_OLD_PACKET = 2,
    BLOCK_SIMPLE_PACKET = 3,
    BLOCK_NAMES = 4,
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

typedef struct {
    Member member;
    bool swapped;
} Blocks;

typedef struct {
    uint32_t type; /* 0 if the file ends before it */
    Slice body;
    bool cut; /* the file ends in it; it is still on the stream */
} Block;

/* False at the end, or in front of a pcap header. The block is valid until the next call. */
bool blocks_next(Blocks *blocks, Block *block);
/* Takes the last block off the end of a file's bytes; false if they end in none. */
bool blocks_take_last(const Blocks *blocks, Slice *bytes, Block *block);

/* The value of an option that has the given size, or absent. */
Slice block_option(const Blocks *blocks, Slice options, uint16_t code, size_t size);
/* 0 if it is absent. */
uint64_t block_u64_option(const Blocks *blocks, Slice options, uint16_t code);

static inline uint16_t block_u16(const Blocks *blocks, Slice bytes, size_t at)
{
    uint16_t value = 0;
    memcpy(&value, bytes.data + at, sizeof(value));
    return blocks->swapped ? bswap_16(value) : value;
}

static inline uint32_t block_u32(const Blocks *blocks, Slice bytes, size_t at)
{
    uint32_t value = 0;
    memcpy(&value, bytes.data + at, sizeof(value));
    return blocks->swapped ? bswap_32(value) : value;
}

static inline size_t block_padded(size_t length)
{
    return (length + 3) / 4 * 4;
}
