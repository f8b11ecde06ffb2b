/* Bytes read once from front to back, with a look ahead: a file, a pipe or a container's content.
 */
#pragma once

#include <stdatomic.h>

#include "base/buffer.h"
#include "base/error.h"

typedef struct {
    bool hash;
    bool read_ahead;                  /* a thread may be started for it; never for a pipe */
    const atomic_bool *stop;          /* may be NULL */
    atomic_uint_fast64_t *bytes_read; /* may be NULL */
} ReadOptions;

typedef enum {
    FAULT_NONE,
    FAULT_CUT,        /* what came before is sound */
    FAULT_UNREADABLE, /* corrupt, refused or past a limit */
} FaultKind;

/* What the streams of one file share. */
typedef struct {
    ReadOptions options;
    uint64_t stored_bytes, expanded_bytes;
    FaultKind fault; /* why a stream ended early; the first cause stays */
    Error cause;
} Reading;

typedef struct ByteStream ByteStream;
struct ByteStream {
    size_t (*fill)(ByteStream *stream, char *into, size_t size); /* 0 at the end */
    /* Reads the last bytes, and stays where it is. NULL, or 0, where they cannot be had yet. */
    size_t (*read_tail)(ByteStream *stream, char *into, size_t size);
    void (*release)(ByteStream *stream);
    Reading *reading;
    Buffer ahead;
    size_t ahead_used;
    uint64_t filled;
    bool ended;
    struct evp_md_ctx_st *digest;
};

enum { STREAM_CHUNK_SIZE = 128 * 1024 };

bool reading_stopped(const Reading *reading);
/* Whether the file has unpacked to more than its limit, which is then its fault. */
bool reading_overflows(Reading *reading);
/* Returns 0, so that `return reading_fault(...)` ends a stream. */
__attribute__((format(printf, 3, 4))) size_t reading_fault(Reading *reading, FaultKind kind,
                                                           const char *format, ...);

/* At least `size` of the next bytes, or all that are left. Valid until the next call that reads. */
Slice byte_stream_peek(ByteStream *stream, size_t size);
/* Passes over bytes that were peeked at; they stay valid as before. */
void byte_stream_skip(ByteStream *stream, size_t size);
/* Up to `size` bytes; 0 at the end. */
size_t byte_stream_read(ByteStream *stream, char *into, size_t size);
/* Takes whatever comes next; empty at the end. */
Slice byte_stream_next(ByteStream *stream);
void byte_stream_free(ByteStream *stream);

/* Starts a SHA-256 of the stream, before anything has been taken from it. */
void byte_stream_start_hash(ByteStream *stream);
/* Reads the rest of the stream and writes the hash; nothing if reading was stopped. */
void byte_stream_finish_hash(ByteStream *stream, char hex[65]);

static inline size_t count_leading_nuls(Slice bytes)
{
    size_t count = 0;
    for (uint64_t word = 0; count + sizeof(word) <= bytes.length; count += sizeof(word)) {
        memcpy(&word, bytes.data + count, sizeof(word));
        if (word)
            break;
    }
    while (count < bytes.length && !bytes.data[count])
        count++;
    return count;
}
