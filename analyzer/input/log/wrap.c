#include "input/log/wrap.h"

#include "input/log/decoder.h"
#include "input/log/prefix.h"
#include "input/log/syntax.h"

enum { NARROWEST = 32, WIDEST = 1024, SHAPE_SIZE = 6 };

typedef struct {
    uint32_t lines;
    uint32_t continued;
    char first_start[SHAPE_SIZE];
    bool varied; /* the continued lines are not all repeats of one */
} WidthCount;

size_t wrap_columns(Slice text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += ((uint8_t)text.data[i] & 0xC0) != 0x80;
    return count;
}

/* Two lines behind the same prefix start alike, but for their digits. */
static bool start_alike(Slice a, Slice b)
{
    for (size_t i = 0; i < SHAPE_SIZE; i++)
        if (char_at(a, i) != char_at(b, i) &&
            !(ascii_is_digit(char_at(a, i)) && ascii_is_digit(char_at(b, i))))
            return false;
    return true;
}

Slice wrap_continuation(Slice first, Slice next)
{
    /* A mail quotes the lines after they were wrapped. */
    size_t quotes = char_at(first, 0) == '>' ? span_of(first, "> ") : 0;
    while (quotes > 2 && first.data[quotes - 2] != '>')
        quotes--;
    if (quotes && slice_starts(next, slice_trim(slice_take(first, quotes))) &&
        (next.length <= quotes || slice_starts(next, slice_take(first, quotes)))) {
        first = slice_skip(first, quotes);
        next = slice_skip(next, quotes);
    }
    Slice unindented = slice_trim(next);
    bool own = unindented.length == 0 || (indent_of(next) > 1 && indent_of(first) > 1) ||
               begins_message_line(unindented) || start_alike(first, next) ||
               has_known_prefix(next);
    return own ? NO_SLICE : next;
}

static void count_line(WidthCount *count, Slice text, Slice next)
{
    count->lines++;
    if (!wrap_continuation(text, next).data)
        return;
    Slice start = slice_skip(text, text.length / 2);
    if (count->continued++ == 0)
        memcpy(count->first_start, start.data, SHAPE_SIZE);
    count->varied |= memcmp(count->first_start, start.data, SHAPE_SIZE) != 0;
}

size_t wrap_width(Slice sample, char line_end)
{
    WidthCount counts[WIDEST + 2] = {0};
    Buffer scratch[2] = {0};
    Line previous = {.text = SLICE("")};
    for (size_t i = 0; sample.data; i++) {
        Line line = {0};
        line_set_text(&line, plain_text(slice_cut(&sample, line_end), &scratch[i % 2]));
        size_t columns = wrap_columns(previous.text);
        if (columns >= NARROWEST)
            count_line(&counts[columns > WIDEST ? WIDEST + 1 : columns], previous.text, line.text);
        previous = line;
    }
    buffer_free(&scratch[0]);
    buffer_free(&scratch[1]);
    /* A few longer lines, such as a title, may have been added since. */
    uint32_t longer = counts[WIDEST + 1].lines;
    for (size_t width = WIDEST; width >= NARROWEST; longer += counts[width--].lines) {
        const WidthCount *count = &counts[width];
        if (count->varied && count->continued * 2 > count->lines && count->continued > 8 * longer)
            return width;
    }
    return 0;
}
