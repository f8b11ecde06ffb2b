/* Inflates a body with zlib, and converts XML with iconv. */
#include "sip/encoding.h"

#include <iconv.h>
#define ZLIB_CONST
#include <zlib.h>

#include "sip/grammar.h"

enum {
    ANY_WRAPPER = 32, /* added to the window size: gzip or zlib, as the data says */
    CHUNK_SIZE = 4096,
    DECLARATION_LENGTH = 128,
    UTF8_BYTES_PER_BYTE = 3,
};

/* The size is found first, so that a body that is too large takes no memory. */
static InflateResult measure(z_stream *stream, size_t limit)
{
    Bytef chunk[CHUNK_SIZE];
    int status = Z_OK;
    while (status == Z_OK && stream->total_out <= limit) {
        stream->next_out = chunk;
        stream->avail_out = sizeof(chunk);
        status = inflate(stream, Z_NO_FLUSH);
    }
    stream->next_out = NULL;
    if (stream->total_out > limit)
        return INFLATE_TOO_LARGE;
    return status == Z_STREAM_END ? INFLATE_DONE : INFLATE_BROKEN;
}

InflateResult sip_inflate(Arena *arena, Slice *body, size_t limit)
{
    z_stream stream = {.next_in = (const Bytef *)body->data, .avail_in = (uInt)body->length};
    if (inflateInit2(&stream, MAX_WBITS + ANY_WRAPPER) != Z_OK)
        return INFLATE_BROKEN;
    InflateResult result = measure(&stream, limit);
    if (result == INFLATE_DONE) {
        size_t size = stream.total_out;
        char *text = arena_alloc(arena, size + 1);
        inflateReset(&stream);
        stream.next_in = (const Bytef *)body->data;
        stream.avail_in = (uInt)body->length;
        stream.next_out = (Bytef *)text;
        stream.avail_out = (uInt)size + 1;
        if (inflate(&stream, Z_FINISH) == Z_STREAM_END)
            *body = (Slice){text, size};
        else
            result = INFLATE_BROKEN;
    }
    inflateEnd(&stream);
    return result;
}

static Slice declared_encoding(Slice xml)
{
    Slice start = slice_take(slice_trim(xml), DECLARATION_LENGTH);
    if (!slice_starts(start, SLICE("<?xml")))
        return NO_SLICE;
    Slice rest = slice_find(slice_cut(&start, '>'), SLICE("encoding"));
    slice_cut(&rest, '=');
    rest = slice_trim(rest);
    if (!rest.length)
        return NO_SLICE;
    char quote = rest.data[0];
    rest = slice_skip(rest, 1);
    return slice_cut(&rest, quote);
}

static Slice encoding_of(Slice xml, Slice charset)
{
    if (slice_starts(xml, SLICE("\xff\xfe")) || slice_starts(xml, SLICE("\xfe\xff")))
        return SLICE("UTF-16");
    if (slice_starts(xml, SLICE("<\0")))
        return SLICE("UTF-16LE");
    if (slice_starts(xml, SLICE("\0<")))
        return SLICE("UTF-16BE");
    if (slice_starts(xml, SLICE("\xef\xbb\xbf")))
        return NO_SLICE;
    Slice name = charset.length ? charset : declared_encoding(xml);
    /* The first bytes have shown that it is not UTF-16, whatever it says. */
    return slice_starts_nocase(name, SLICE("UTF")) ? NO_SLICE : name;
}

Slice sip_xml_in_utf8(Arena *arena, Slice xml, Slice charset)
{
    Slice name = encoding_of(xml, charset);
    if (!sip_is_token(name) || name.length > DECLARATION_LENGTH)
        return xml;
    iconv_t converter = iconv_open("UTF-8", arena_string(arena, name));
    if ((intptr_t)converter == -1)
        return xml;
    /* In a multipart body, this line end belongs to the boundary. */
    size_t left = xml.length - (slice_ends(xml, SLICE("\r\n")) ? 2 : 0);
    size_t room = left * UTF8_BYTES_PER_BYTE;
    char *from = memcpy(arena_alloc(arena, xml.length + 1), xml.data, xml.length);
    char *text = arena_alloc(arena, room + 1);
    char *end = text;
    size_t status = iconv(converter, &from, &left, &end, &room);
    iconv_close(converter);
    return status == (size_t)-1 ? xml : (Slice){text, (size_t)(end - text)};
}
