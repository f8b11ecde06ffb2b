/* Unpacks gzip with zlib. */
#include "input/gzip_stream.h"

#define ZLIB_CONST
#include <zlib.h>

#include "base/list.h"
#include "base/memory.h"

enum { EXPECT_GZIP_HEADER = 16 };

typedef struct {
    ByteStream stream;
    ByteStream *outer;
    z_stream zlib;
    int status;
} GzipStream;

/* Files joined with cat have several members; padding may follow each. */
static bool starts_another_member(GzipStream *gzip)
{
    for (size_t nuls; (nuls = count_leading_nuls(byte_stream_peek(gzip->outer, 1)));)
        byte_stream_skip(gzip->outer, nuls);
    Slice rest = byte_stream_peek(gzip->outer, 2);
    if (slice_starts(rest, SLICE("\x1F\x8B")))
        return inflateReset(&gzip->zlib) == Z_OK;
    if (slice_trim(rest).length)
        reading_fault(gzip->stream.reading, FAULT_CUT, "other data follows the gzip data");
    return false;
}

static void inflate_some(GzipStream *gzip)
{
    Slice packed = byte_stream_peek(gzip->outer, 1);
    gzip->zlib.next_in = (const Bytef *)packed.data;
    gzip->zlib.avail_in = (uInt)packed.length;
    gzip->status = inflate(&gzip->zlib, Z_NO_FLUSH);
    byte_stream_skip(gzip->outer, packed.length - gzip->zlib.avail_in);
    if (gzip->status == Z_STREAM_END && starts_another_member(gzip))
        gzip->status = Z_OK;
}

static size_t fill_from_gzip(ByteStream *stream, char *into, size_t size)
{
    GzipStream *gzip = CONTAINER_OF(stream, GzipStream, stream);
    if (reading_overflows(stream->reading))
        return 0;
    uInt room = size < STREAM_CHUNK_SIZE ? (uInt)size : STREAM_CHUNK_SIZE;
    gzip->zlib.next_out = (Bytef *)into;
    gzip->zlib.avail_out = room;
    while (gzip->status == Z_OK && gzip->zlib.avail_out == room)
        inflate_some(gzip);
    if (gzip->status == Z_BUF_ERROR)
        reading_fault(stream->reading, FAULT_CUT, "the gzip data is cut short");
    else if (gzip->status != Z_OK && gzip->status != Z_STREAM_END)
        reading_fault(stream->reading, FAULT_UNREADABLE, "the gzip data is corrupt: %s",
                      gzip->zlib.msg ? gzip->zlib.msg : zError(gzip->status));
    stream->reading->expanded_bytes += room - gzip->zlib.avail_out;
    return room - gzip->zlib.avail_out;
}

static void release_gzip(ByteStream *stream)
{
    inflateEnd(&CONTAINER_OF(stream, GzipStream, stream)->zlib);
}

ByteStream *gzip_stream_open(ByteStream *outer)
{
    GzipStream *gzip = memory_alloc(sizeof(*gzip));
    *gzip = (GzipStream){
        .stream = {.fill = fill_from_gzip, .release = release_gzip, .reading = outer->reading},
        .outer = outer};
    if (inflateInit2(&gzip->zlib, MAX_WBITS + EXPECT_GZIP_HEADER) != Z_OK)
        memory_exhausted();
    return &gzip->stream;
}
