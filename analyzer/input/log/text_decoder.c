/* Converts the bytes of a log to UTF-8, and cuts them into lines without markup. */
#include "input/log/text_decoder.h"

#include <errno.h>

#include "base/text_file.h"
#include "input/log/limits.h"

enum { READ_SIZE = 128 * 1024, SNIFF_SIZE = 4096, ESCAPE = 0x1B, COLOUR_CODE_SIZE = 24 };

static size_t unit_size(const char *encoding)
{
    if (slice_starts(slice_of(encoding), SLICE("UTF-32")))
        return 4;
    return slice_starts(slice_of(encoding), SLICE("UTF-16")) ? 2 : 1;
}

bool log_looks_like_text(Slice start)
{
    const char *encoding = text_encoding(start);
    size_t unit = unit_size(encoding);
    bool big_endian = slice_ends(slice_of(encoding), SLICE("BE"));
    size_t count = slice_take(start, SNIFF_SIZE).length / unit;
    size_t controls = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t code = 0;
        for (size_t k = 0; k < unit; k++)
            code = code << 8 | (uint8_t)start.data[i * unit + (big_endian ? k : unit - 1 - k)];
        controls += code < ' ' && code != ESCAPE && (code < '\t' || code > '\r');
    }
    /* A few are allowed: logs hold binary bodies, such as SMS. */
    return count > 0 && controls * 32 <= count;
}

static void read_more(TextDecoder *decoder, Buffer *into)
{
    size_t got = decoder->source(decoder->context, buffer_reserve(into, READ_SIZE), READ_SIZE);
    buffer_commit(into, got);
    decoder->ended = got == 0;
}

/* An invalid code unit becomes '?'; an incomplete one waits for more bytes. */
static void convert(TextDecoder *decoder)
{
    char *in = decoder->raw.data;
    size_t left = decoder->raw.length;
    size_t room = left * 2 + 4;
    char *start = buffer_reserve(&decoder->text, room);
    char *out = start;
    while (iconv(decoder->converter, &in, &left, &out, &room) == (size_t)-1 && errno == EILSEQ &&
           left >= decoder->unit) {
        in += decoder->unit;
        left -= decoder->unit;
        *out++ = '?';
        room--;
    }
    buffer_commit(&decoder->text, (size_t)(out - start));
    buffer_drop_front(&decoder->raw, decoder->raw.length - left);
}

static void refill(TextDecoder *decoder)
{
    buffer_drop_front(&decoder->text, decoder->taken);
    decoder->taken = 0;
    read_more(decoder, decoder->unit > 1 ? &decoder->raw : &decoder->text);
    if (decoder->unit > 1)
        convert(decoder);
}

void text_decoder_open(TextDecoder *decoder, LogSource *source, void *context, InputSummary *input)
{
    *decoder = (TextDecoder){.source = source, .context = context, .input = input, .unit = 1};
    while (!decoder->ended && decoder->raw.length < READ_SIZE)
        read_more(decoder, &decoder->raw);
    const char *encoding = text_encoding(buffer_slice(&decoder->raw));
    if (unit_size(encoding) == 1) {
        decoder->text = decoder->raw;
        decoder->raw = (Buffer){0};
    } else if ((intptr_t)(decoder->converter = iconv_open("UTF-8", encoding)) == -1) {
        input_fail(input, "this system cannot convert %s; save the log as UTF-8", encoding);
        decoder->ended = true;
    } else {
        decoder->unit = unit_size(encoding);
        convert(decoder);
    }
    Slice start = slice_take(text_decoder_ahead(decoder), READ_SIZE);
    bool returns_only = contains(start, SLICE("\r")) && !contains(slice_trim(start), SLICE("\n"));
    decoder->line_end = returns_only ? '\r' : '\n';
}

Slice text_decoder_ahead(const TextDecoder *decoder)
{
    return slice_skip(buffer_slice(&decoder->text), decoder->taken);
}

/* The length of the colour code at the start of `text`, or 0. Its ESC may be spelled out. */
static size_t colour_code_length(Slice text)
{
    static const char *const openings[] = {"\x1B[", "^[[", "#033[", "\\033[", "\\x1b[", "\\u001b["};
    for (size_t i = 0; i < COUNT_OF(openings); i++) {
        if (text.data[0] != openings[i][0] || !slice_starts(text, slice_of(openings[i])))
            continue;
        size_t end = strlen(openings[i]);
        while (end < COLOUR_CODE_SIZE && is_one_of(char_at(text, end), "0123456789;?"))
            end++;
        return ascii_is_letter(char_at(text, end)) ? end + 1 : 0;
    }
    return slice_starts(text, SLICE("\x1B(B")) ? 3 : 0;
}

static bool may_start_markup(char c)
{
    return c == ESCAPE || c == '^' || c == '#' || c == '\\' || c == '\xEF' || c == '\xC2';
}

Slice line_without_markup(Slice text, Buffer *scratch)
{
    buffer_truncate(scratch, 0);
    size_t copied = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (!may_start_markup(text.data[i]))
            continue;
        Slice rest = slice_skip(text, i);
        bool space = slice_starts(rest, SLICE("\xC2\xA0"));
        size_t length = slice_starts(rest, SLICE("\xEF\xBB\xBF")) ? 3 : colour_code_length(rest);
        if (!space && !length)
            continue;
        buffer_add(scratch, slice_skip(slice_take(text, i), copied));
        if (space)
            buffer_add_char(scratch, ' ');
        copied = i + (space ? 2 : length);
        i = copied - 1;
    }
    if (!copied)
        return text;
    buffer_add(scratch, slice_skip(text, copied));
    return buffer_slice(scratch);
}

/* Reads until the text ahead holds a line end and returns its offset; at the end of the file, the
 * length of the text. What a line holds beyond the limit is dropped on the way. */
static size_t find_line_end(TextDecoder *decoder, bool *too_long)
{
    for (size_t searched = 0;; refill(decoder)) {
        Slice ahead = text_decoder_ahead(decoder);
        const char *end = memchr(ahead.data + searched, decoder->line_end, ahead.length - searched);
        searched = end ? (size_t)(end - ahead.data) : ahead.length;
        *too_long |= searched > LOG_LINE_SIZE_LIMIT;
        if (end || decoder->ended)
            return searched;
        if (*too_long) {
            searched = LOG_LINE_SIZE_LIMIT;
            buffer_truncate(&decoder->text, decoder->taken + searched);
        }
    }
}

bool text_decoder_next(TextDecoder *decoder, Line *line)
{
    bool too_long = false;
    size_t length = find_line_end(decoder, &too_long);
    Slice ahead = text_decoder_ahead(decoder);
    if (ahead.length == 0)
        return false;
    bool unended = length == ahead.length;
    decoder->taken += length + !unended;
    decoder->number += decoder->number < UINT32_MAX;
    *line = (Line){.number = decoder->number, .flags = unended ? LINE_UNENDED : 0};
    if (too_long) {
        input_warn(decoder->input, line->number,
                   "the line is longer than the limit of %d MiB; its end was not read",
                   LOG_LINE_SIZE_LIMIT >> 20);
        line->flags |= LINE_CUT;
        length = LOG_LINE_SIZE_LIMIT;
    }
    Slice text = line_without_markup(slice_take(ahead, length), &decoder->line);
    while (char_at(text, 0) == '\r')
        text = slice_skip(text, 1);
    line_set_text(line, text);
    return true;
}

void text_decoder_close(TextDecoder *decoder)
{
    if (decoder->unit > 1)
        iconv_close(decoder->converter);
    buffer_free(&decoder->raw);
    buffer_free(&decoder->text);
    buffer_free(&decoder->line);
}
