/* Walks the outer levels of a JSON document and has jansson parse each value within. */
#include "report/saved/json_stream.h"

#include <errno.h>
#include <inttypes.h>

#include "base/text_file.h"
#include "report/limits.h"

enum { READ_SIZE = 64 * 1024 };

static size_t read_more(JsonStream *stream, Buffer *into)
{
    size_t got = fread(buffer_reserve(into, READ_SIZE), 1, READ_SIZE, stream->file);
    buffer_commit(into, got);
    if (ferror(stream->file) && !stream->failure)
        stream->failure = errno ? errno : EIO;
    return got;
}

static void convert(JsonStream *stream)
{
    char *in = stream->raw.data;
    size_t left = stream->raw.length;
    size_t room = left * 2;
    char *start = buffer_reserve(&stream->block, room);
    char *out = start;
    if (iconv(stream->converter, &in, &left, &out, &room) == (size_t)-1 && errno != EINVAL)
        stream->failure = EILSEQ;
    buffer_commit(&stream->block, (size_t)(out - start));
    buffer_drop_front(&stream->raw, stream->raw.length - left);
}

/* Whether there is text in stream->rest. */
static bool fill(JsonStream *stream)
{
    if (stream->rest.length || stream->failure)
        return stream->rest.length > 0;
    buffer_truncate(&stream->block, 0);
    read_more(stream, stream->converting ? &stream->raw : &stream->block);
    if (stream->converting)
        convert(stream);
    stream->rest = buffer_slice(&stream->block);
    return stream->rest.length > 0;
}

void json_stream_open(JsonStream *stream, FILE *file)
{
    *stream = (JsonStream){.file = file, .line = 1};
    read_more(stream, &stream->raw);
    const char *encoding = text_encoding(buffer_slice(&stream->raw));
    if (strcmp(encoding, "UTF-8") != 0) {
        stream->converter = iconv_open("UTF-8", encoding);
        stream->converting = (intptr_t)stream->converter != -1;
    }
    if (stream->converting)
        convert(stream);
    stream->rest = buffer_slice(stream->converting ? &stream->block : &stream->raw);
    if (slice_starts(stream->rest, SLICE("\xEF\xBB\xBF")))
        stream->rest = slice_skip(stream->rest, 3);
}

void json_stream_close(JsonStream *stream)
{
    if (stream->converting)
        iconv_close(stream->converter);
    buffer_free(&stream->raw);
    buffer_free(&stream->block);
    buffer_free(&stream->value);
}

int json_stream_peek(JsonStream *stream)
{
    for (; fill(stream); stream->rest = slice_skip(stream->rest, 1)) {
        char c = stream->rest.data[0];
        if (!ascii_is_space(c))
            return (uint8_t)c;
        stream->line += c == '\n';
    }
    return EOF;
}

bool json_stream_take(JsonStream *stream, char c)
{
    if (json_stream_peek(stream) != c)
        return false;
    stream->rest = slice_skip(stream->rest, 1);
    return true;
}

bool json_stream_unexpected(JsonStream *stream, const char *expected, Error *error)
{
    bool ended = json_stream_peek(stream) == EOF;
    if (stream->failure)
        return error_set(error, "%s", strerror(stream->failure));
    if (ended)
        return error_set(error, "line %" PRIu64 ": the file is cut short", stream->line);
    return error_set(error, "line %" PRIu64 ": expected %s", stream->line, expected);
}

typedef struct {
    size_t depth;
    bool in_string, escaped, ended;
} Extent;

/* How much of stream->rest belongs to the value. */
static size_t measure(JsonStream *stream, Extent *extent)
{
    Slice text = stream->rest;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        if (extent->in_string) {
            extent->in_string = extent->escaped || c != '"';
            extent->escaped = !extent->escaped && c == '\\';
        } else if (c == '"') {
            extent->in_string = true;
        } else if (c == '{' || c == '[') {
            extent->depth++;
        } else if (!extent->depth && (c == ',' || c == ':' || c == '}' || c == ']')) {
            extent->ended = true;
            return i;
        } else if (c == '}' || c == ']') {
            extent->ended = --extent->depth == 0;
            if (extent->ended)
                return i + 1;
        } else {
            stream->line += c == '\n';
        }
    }
    return text.length;
}

json_t *json_stream_value(JsonStream *stream, Error *error)
{
    json_stream_peek(stream);
    uint64_t line = stream->line;
    Extent extent = {0};
    buffer_truncate(&stream->value, 0);
    while (!extent.ended && fill(stream)) {
        size_t length = measure(stream, &extent);
        if (stream->value.length + length > SAVED_VALUE_LIMIT) {
            error_set(error, "line %" PRIu64 ": a value is larger than the limit of %d MiB", line,
                      SAVED_VALUE_LIMIT >> 20);
            return NULL;
        }
        buffer_add(&stream->value, slice_take(stream->rest, length));
        stream->rest = slice_skip(stream->rest, length);
    }
    if (!extent.ended) {
        json_stream_unexpected(stream, "a value", error);
        return NULL;
    }
    json_error_t cause;
    json_t *value = json_loadb(stream->value.data, stream->value.length,
                               JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, &cause);
    if (!value)
        error_set(error, "line %" PRIu64 ": not JSON: %s",
                  line + (uint64_t)(cause.line > 0 ? cause.line - 1 : 0),
                  cause.text[0] ? cause.text : "out of memory");
    return value;
}
