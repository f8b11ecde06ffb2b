/* Feeds the parser with the text of a file. */
#include "report/saved/json_file.h"

#include <errno.h>
#include <iconv.h>

#include "base/text_file.h"
#include "input/unpacked.h"

typedef struct {
    ByteStream *stream;
    bool converting; /* from UTF-16, which PowerShell makes of redirected output */
    iconv_t converter;
    Buffer converted;
} Text;

static void find_encoding(Text *text)
{
    const char *encoding = text_encoding(byte_stream_peek(text->stream, 4));
    if (strcmp(encoding, "UTF-8") == 0)
        return;
    text->converter = iconv_open("UTF-8", encoding);
    text->converting = (intptr_t)text->converter != -1;
}

/* About `size` bytes or more, as UTF-8; empty at the end. */
static Slice next_piece(Text *text, size_t size)
{
    Slice bytes = byte_stream_peek(text->stream, size + 4);
    if (!text->converting || !bytes.length) {
        byte_stream_skip(text->stream, bytes.length);
        return bytes;
    }
    char *in = (char *)bytes.data;
    size_t left = bytes.length;
    size_t room = left * 2;
    char *start = buffer_reserve(&text->converted, room);
    char *out = start;
    if (iconv(text->converter, &in, &left, &out, &room) == (size_t)-1 && out == start)
        reading_fault(text->stream->reading, FAULT_UNREADABLE, "%s", strerror(EILSEQ));
    byte_stream_skip(text->stream, bytes.length - left);
    return (Slice){start, (size_t)(out - start)};
}

static bool parse(Text *text, JsonParser *parser, const char *foreign, Error *error)
{
    const Reading *reading = text->stream->reading;
    Slice piece = next_piece(text, SNIFF_SIZE);
    piece = slice_skip(piece, slice_starts(piece, SLICE("\xEF\xBB\xBF")) ? 3 : 0);
    Slice start = slice_trim(piece);
    if (!start.length && !reading->fault)
        return error_set(error, "it is empty");
    if (start.length && start.data[0] != '{')
        return error_set(error, "%s", foreign);
    for (; piece.length; piece = next_piece(text, json_parser_appetite(parser)))
        if (!json_parser_add(parser, piece))
            return false;
    return reading->fault ? error_set(error, "%s", reading->cause.text) : json_parser_end(parser);
}

bool json_file_read(const char *path, JsonHandler *handle, void *context, const char *foreign,
                    Error *error)
{
    UnpackedFile file;
    unpacked_open(&file, path);
    Text text = {.stream = file.stream};
    bool good = text.stream || error_set(error, "%s", file.reading.cause.text);
    if (text.stream) {
        JsonParser *parser = json_parser_new(handle, context, error);
        find_encoding(&text);
        good = parse(&text, parser, foreign, error);
        json_parser_free(parser);
    }
    if (text.converting)
        iconv_close(text.converter);
    buffer_free(&text.converted);
    unpacked_close(&file);
    return good;
}
