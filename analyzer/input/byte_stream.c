/* Buffers and hashes a stream of bytes, and keeps why it ended early. */
#include "input/byte_stream.h"

#include <openssl/evp.h>
#include <openssl/sha.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "input/limits.h"

enum { FIRST_CHUNK_SIZE = 8192 };

bool reading_stopped(const Reading *reading)
{
    return reading->options.stop && atomic_load(reading->options.stop);
}

size_t reading_fault(Reading *reading, FaultKind kind, const char *format, ...)
{
    if (reading->fault != FAULT_NONE)
        return 0;
    reading->fault = kind;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reading->cause.text, sizeof(reading->cause.text), format, arguments);
    va_end(arguments);
    return 0;
}

bool reading_overflows(Reading *reading)
{
    uint64_t limit = EXPANSION_ALLOWANCE + EXPANSION_RATIO_LIMIT * reading->stored_bytes;
    if (reading->expanded_bytes <= limit)
        return false;
    reading_fault(reading, FAULT_UNREADABLE,
                  "it expands past the limit of %d times its size; unpack it first",
                  EXPANSION_RATIO_LIMIT);
    return true;
}

static size_t fill(ByteStream *stream, char *into, size_t size)
{
    bool over = stream->ended || reading_stopped(stream->reading);
    size_t got = over ? 0 : stream->fill(stream, into, size);
    stream->ended = got == 0;
    stream->filled += got;
    if (stream->digest)
        EVP_DigestUpdate(stream->digest, into, got);
    return got;
}

static Slice unread(const ByteStream *stream)
{
    return slice_skip(buffer_slice(&stream->ahead), stream->ahead_used);
}

Slice byte_stream_peek(ByteStream *stream, size_t size)
{
    while (stream->ahead.length - stream->ahead_used < size && !stream->ended) {
        buffer_drop_front(&stream->ahead, stream->ahead_used);
        stream->ahead_used = 0;
        /* A small file, of which a folder may hold thousands, needs no large buffer. */
        size_t chunk = stream->filled < FIRST_CHUNK_SIZE ? FIRST_CHUNK_SIZE : STREAM_CHUNK_SIZE;
        buffer_commit(&stream->ahead, fill(stream, buffer_reserve(&stream->ahead, chunk), chunk));
    }
    return unread(stream);
}

void byte_stream_skip(ByteStream *stream, size_t size)
{
    stream->ahead_used += size;
}

size_t byte_stream_read(ByteStream *stream, char *into, size_t size)
{
    Slice ready = slice_take(unread(stream), size);
    if (ready.length == 0)
        return size ? fill(stream, into, size) : 0;
    memcpy(into, ready.data, ready.length);
    byte_stream_skip(stream, ready.length);
    return ready.length;
}

Slice byte_stream_next(ByteStream *stream)
{
    Slice bytes = byte_stream_peek(stream, 1);
    byte_stream_skip(stream, bytes.length);
    return bytes;
}

void byte_stream_free(ByteStream *stream)
{
    if (!stream)
        return;
    if (stream->release)
        stream->release(stream);
    EVP_MD_CTX_free(stream->digest);
    buffer_free(&stream->ahead);
    free(stream);
}

void byte_stream_start_hash(ByteStream *stream)
{
    stream->digest = EVP_MD_CTX_new();
    if (!stream->digest || !EVP_DigestInit_ex(stream->digest, EVP_sha256(), NULL))
        memory_exhausted();
    EVP_DigestUpdate(stream->digest, stream->ahead.data, stream->ahead.length);
}

void byte_stream_finish_hash(ByteStream *stream, char hex[65])
{
    while (byte_stream_next(stream).length)
        continue;
    unsigned char hash[SHA256_DIGEST_LENGTH];
    if (reading_stopped(stream->reading) || !EVP_DigestFinal_ex(stream->digest, hash, NULL))
        return;
    for (size_t i = 0; i < sizeof(hash); i++)
        snprintf(hex + 2 * i, 3, "%02x", hash[i]);
}
