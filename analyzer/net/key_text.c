/* Reads hexadecimal keys, and keeps the complaints about a key file. */
#include "net/key_text.h"

enum { NAMED_LINE_LIMIT = 8 };

bool bad_line(BadLines *bad, const char *name, size_t line, const char *format, ...)
{
    if (bad->count++ >= NAMED_LINE_LIMIT)
        return false;
    buffer_printf(&bad->first, "%s:%zu: ", name, line);
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&bad->first, format, arguments);
    va_end(arguments);
    buffer_add_char(&bad->first, '\0');
    return false;
}

bool bad_lines_refuse(const BadLines *bad, const char *name, const char *expected, Error *error)
{
    return bad->count ? error_set(error, "%s", bad->first.data)
                      : error_set(error, "%s: %s", name, expected);
}

void bad_lines_warn(const BadLines *bad, InputSummary *input)
{
    for (Slice rest = buffer_slice(&bad->first); rest.length;) {
        Buffer text = {0};
        buffer_add(&text, slice_cut(&rest, '\0'));
        buffer_add_string(&text, "; the line was passed over");
        if (!rest.length && bad->count > NAMED_LINE_LIMIT)
            buffer_printf(&text, ", and so were %zu more", bad->count - NAMED_LINE_LIMIT);
        input_add_warning(input, buffer_slice(&text));
        buffer_free(&text);
    }
}

bool key_read_hex(Slice text, uint8_t *bytes, size_t capacity, size_t *length)
{
    size_t digits = 0;
    text = slice_skip(text, slice_starts_nocase(text, SLICE("0x")) ? 2 : 0);
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == ' ' || text.data[i] == ':')
            continue;
        int value = ascii_hex_value(text.data[i]);
        if (value < 0 || digits / 2 == capacity)
            return false;
        bytes[digits / 2] = (uint8_t)(digits % 2 ? bytes[digits / 2] << 4 | value : value);
        digits++;
    }
    *length = digits / 2;
    return digits % 2 == 0;
}
