/* Reads bits and bytes, most significant first, and never past the end. After a read that fails
 * all others give 0, so a reader checks once, when it is done. */
#pragma once

#include "base/address.h"

typedef struct {
    const uint8_t *data;
    size_t at, end; /* in bits */
    bool *broken;   /* shared with the cursors that are taken from this one */
} Cursor;

static inline Cursor cursor_over(Slice bytes, bool *broken)
{
    return (Cursor){(const uint8_t *)bytes.data, 0, bytes.length * 8, broken};
}

/* Marks the message malformed. */
static inline void cursor_fail(Cursor *cursor)
{
    *cursor->broken = true;
    cursor->at = cursor->end;
}

static inline size_t cursor_left(const Cursor *cursor)
{
    return *cursor->broken ? 0 : (cursor->end - cursor->at) / 8;
}

static inline void cursor_align(Cursor *cursor)
{
    cursor->at = (cursor->at + 7) & ~(size_t)7;
}

/* Up to 32 bits. */
static inline uint32_t cursor_bits(Cursor *cursor, unsigned count)
{
    if (*cursor->broken || count > cursor->end - cursor->at) {
        cursor_fail(cursor);
        return 0;
    }
    size_t after = cursor->at + count;
    uint64_t window = 0;
    for (size_t i = cursor->at / 8; i < (after + 7) / 8; i++)
        window = window << 8 | cursor->data[i];
    cursor->at = after;
    return (uint32_t)(window >> (-after & 7) & ((UINT64_C(1) << count) - 1));
}

/* The next bytes, from a byte boundary on; empty if there are fewer. */
static inline Slice cursor_slice(Cursor *cursor, size_t length)
{
    cursor_align(cursor);
    if (length > cursor_left(cursor)) {
        cursor_fail(cursor);
        length = 0;
    }
    Slice bytes = {length ? (const char *)cursor->data + cursor->at / 8 : "", length};
    cursor->at += length * 8;
    return bytes;
}

static inline Cursor cursor_take(Cursor *cursor, size_t length)
{
    return cursor_over(cursor_slice(cursor, length), cursor->broken);
}

static inline Slice cursor_rest(Cursor *cursor)
{
    return cursor_slice(cursor, cursor_left(cursor));
}

/* A number of up to eight bytes, from a byte boundary on. */
static inline uint64_t cursor_number(Cursor *cursor, size_t length)
{
    Slice bytes = cursor_slice(cursor, length);
    uint64_t number = 0;
    for (size_t i = 0; i < bytes.length; i++)
        number = number << 8 | (uint8_t)bytes.data[i];
    return number;
}

static inline uint8_t cursor_u8(Cursor *cursor)
{
    return (uint8_t)cursor_number(cursor, 1);
}

static inline uint16_t cursor_u16(Cursor *cursor)
{
    return (uint16_t)cursor_number(cursor, 2);
}

static inline uint32_t cursor_u32(Cursor *cursor)
{
    return (uint32_t)cursor_number(cursor, 4);
}

static inline Address cursor_address(Cursor *cursor, uint16_t version)
{
    Address address = {.version = version};
    Slice bytes = cursor_slice(cursor, version == 4 ? 4 : 16);
    memcpy(address.bytes, bytes.data, bytes.length);
    return address;
}
