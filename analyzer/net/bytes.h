/* The part of a packet that a layer hands to the next. */
#pragma once

#include "base/address.h"

/* Sixteen bytes, so that it is passed in registers. */
typedef struct {
    const uint8_t *data;
    uint32_t length;
    uint32_t missing; /* bytes after these that were sent but not captured */
} Bytes;

static inline Bytes bytes_at(const uint8_t *data, size_t length, size_t missing)
{
    return (Bytes){data, (uint32_t)length, (uint32_t)missing};
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t bytes_sent(Bytes bytes)
{
    return (size_t)bytes.length + bytes.missing;
}

static inline Bytes bytes_skip(Bytes bytes, size_t count)
{
    size_t captured = smaller(count, bytes.length);
    return bytes_at(bytes.data + captured, bytes.length - captured,
                    bytes.missing - smaller(count - captured, bytes.missing));
}

/* Applies a header's length field: drops padding, or learns that bytes are missing. */
static inline Bytes bytes_sized(Bytes bytes, size_t sent)
{
    size_t captured = smaller(sent, bytes.length);
    return bytes_at(bytes.data, captured, sent - captured);
}

static inline Slice bytes_text(Bytes bytes)
{
    return (Slice){(const char *)bytes.data, bytes.length};
}

static inline Bytes bytes_of(Slice text)
{
    return bytes_at((const uint8_t *)text.data, text.length, 0);
}

/* Numbers in network byte order. The caller has checked the length. */
static inline uint16_t be16(const uint8_t *at)
{
    return (uint16_t)(at[0] << 8 | at[1]);
}

static inline uint32_t be32(const uint8_t *at)
{
    return (uint32_t)be16(at) << 16 | be16(at + 2);
}

/* Of up to four bytes. */
static inline uint32_t bytes_number(Bytes value)
{
    uint32_t number = 0;
    for (size_t i = 0; i < smaller(value.length, 4); i++)
        number = number << 8 | value.data[i];
    return number;
}

static inline void address_set(Address *address, const uint8_t *at, uint16_t version)
{
    *address = (Address){.version = version};
    memcpy(address->bytes, at, version == 4 ? 4 : 16);
}
