/* Reads a small text file in any Unicode encoding. */
#include "base/text_file.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>

enum { READ_SIZE = 64 * 1024 };

bool text_file_read_bytes(const char *path, Buffer *bytes, Error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return error_set(error, "%s: %s", path, strerror(errno));
    size_t got = 0;
    do {
        got = fread(buffer_reserve(bytes, READ_SIZE), 1, READ_SIZE, file);
        buffer_commit(bytes, got);
    } while (got == READ_SIZE && bytes->length <= TEXT_FILE_SIZE_LIMIT);
    int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause)
        return error_set(error, "%s: %s", path, strerror(cause));
    if (bytes->length > TEXT_FILE_SIZE_LIMIT)
        return error_set(error, "%s: larger than the limit of %d MiB", path,
                         TEXT_FILE_SIZE_LIMIT >> 20);
    return true;
}

const char *text_encoding(Slice start)
{
    if (slice_starts(start, SLICE("\xFF\xFE\0\0")))
        return "UTF-32LE";
    if (slice_starts(start, SLICE("\0\0\xFE\xFF")))
        return "UTF-32BE";
    const char *b = start.data;
    bool four = start.length >= 4;
    if (slice_starts(start, SLICE("\xFF\xFE")) || (four && b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    if (slice_starts(start, SLICE("\xFE\xFF")) || (four && !b[0] && b[1] && !b[2] && b[3]))
        return "UTF-16BE";
    return "UTF-8";
}

/* Converts as far as the text is valid. */
static bool convert(const char *encoding, Slice bytes, Buffer *utf8)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t room = bytes.length * 2 + 4;
    char *in = (char *)bytes.data;
    char *start = buffer_reserve(utf8, room);
    char *out = start;
    bool whole = iconv(converter, &in, &bytes.length, &out, &room) != (size_t)-1;
    buffer_commit(utf8, (size_t)(out - start));
    iconv_close(converter);
    return whole;
}

/* Returns the number of the last line. A run of CRs before an LF is one line end. */
static size_t add_with_plain_line_ends(Slice rest, Buffer *text)
{
    size_t line = 1;
    size_t returns = 0;
    for (size_t i = 0; i <= rest.length; i++) {
        bool more = i < rest.length;
        if (more && rest.data[i] == '\r') {
            returns++;
            continue;
        }
        bool feed = more && rest.data[i] == '\n';
        for (size_t ends = feed ? 1 : returns; ends; ends--, line++)
            buffer_add_char(text, '\n');
        returns = 0;
        if (more && !feed)
            buffer_add_char(text, rest.data[i]);
    }
    return line;
}

bool text_decode(const char *name, Slice bytes, Buffer *text, Error *error)
{
    const char *encoding = text_encoding(bytes);
    Buffer utf8 = {0};
    bool whole = bytes.length == 0 || convert(encoding, bytes, &utf8);
    Slice rest = buffer_slice(&utf8);
    while (slice_starts(rest, SLICE("\xEF\xBB\xBF")))
        rest = slice_skip(rest, 3);
    buffer_add(text, NO_SLICE);
    size_t line = add_with_plain_line_ends(rest, text);
    buffer_free(&utf8);
    return whole ||
           error_set(error, "%s:%zu: not valid %s; save the file as UTF-8", name, line, encoding);
}

bool text_file_read(const char *path, Buffer *text, Error *error)
{
    Buffer bytes = {0};
    bool read = text_file_read_bytes(path, &bytes, error) &&
                text_decode(path, buffer_slice(&bytes), text, error);
    buffer_free(&bytes);
    return read;
}
