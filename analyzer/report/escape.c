/* Untrusted bytes as text in each format. */
#include "report/escape.h"

/* For each byte, the formats in which it cannot simply be copied. */
enum { XML = 1, TERMINAL = 2, JSON = 4, MARKDOWN = 8, ALL = 15 };
#define ALL_16 ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL, ALL
// clang-format off
static const uint8_t SPECIAL[256] = {
    ALL_16, ALL_16,
    ['"'] = XML | JSON, ['\''] = XML, ['\\'] = JSON | MARKDOWN,
    ['&'] = XML | MARKDOWN, ['<'] = XML | MARKDOWN, ['>'] = XML | MARKDOWN,
    ['`'] = MARKDOWN, ['*'] = MARKDOWN, ['_'] = MARKDOWN, ['['] = MARKDOWN, [']'] = MARKDOWN,
    ['|'] = MARKDOWN, ['~'] = MARKDOWN, ['#'] = MARKDOWN, ['$'] = MARKDOWN, ['@'] = MARKDOWN,
    [':'] = MARKDOWN,
    [0x7f] = ALL, ALL_16, ALL_16, ALL_16, ALL_16, ALL_16, ALL_16, ALL_16, ALL_16,
};
// clang-format on

static const char HEX[] = "0123456789abcdef";

size_t utf8_length(Slice text)
{
    const uint8_t *b = (const uint8_t *)text.data;
    if (!text.length || b[0] < 0x80)
        return text.length ? 1 : 0;
    size_t length = b[0] < 0xe0 ? 2 : b[0] < 0xf0 ? 3 : 4;
    if (b[0] < 0xc2 || b[0] > 0xf4 || text.length < length)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((b[i] & 0xc0) != 0x80)
            return 0;
    bool overlong = (b[0] == 0xe0 && b[1] < 0xa0) || (b[0] == 0xf0 && b[1] < 0x90);
    bool no_character = (b[0] == 0xed && b[1] > 0x9f) || (b[0] == 0xf4 && b[1] > 0x8f);
    return overlong || no_character ? 0 : length;
}

size_t utf8_count(Slice text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += (text.data[i] & 0xc0) != 0x80;
    return count;
}

Slice utf8_take(Slice text, size_t count)
{
    if (text.length <= count)
        return text;
    size_t end = 0;
    for (; count && end < text.length; count--) {
        size_t length = utf8_length(slice_skip(text, end));
        end += length ? length : 1;
    }
    return slice_take(text, end);
}

static uint32_t code_point(Slice character)
{
    const uint8_t *b = (const uint8_t *)character.data;
    uint32_t code = character.length == 1 ? b[0] : b[0] & (0x7fU >> character.length);
    for (size_t i = 1; i < character.length; i++)
        code = code << 6 | (b[i] & 0x3fU);
    return code;
}

static bool is_hidden(uint32_t code)
{
    return code < 0x20 || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xfffe || code == 0xffff;
}

/* Copies the bytes that need no care in `format`, and says whether any are left. */
static bool copy_plain(Buffer *out, Slice *rest, uint8_t format)
{
    const uint8_t *from = (const uint8_t *)rest->data;
    size_t length = rest->length;
    size_t count = 0;
    while (count + 4 <= length && !((SPECIAL[from[count]] | SPECIAL[from[count + 1]] |
                                     SPECIAL[from[count + 2]] | SPECIAL[from[count + 3]]) &
                                    format))
        count += 4;
    while (count < length && !(SPECIAL[from[count]] & format))
        count++;
    buffer_add(out, slice_take(*rest, count));
    *rest = slice_skip(*rest, count);
    return rest->length > 0;
}

static void add_byte(Buffer *out, const char *prefix, char byte)
{
    buffer_add_string(out, prefix);
    buffer_add_char(out, HEX[(uint8_t)byte >> 4]);
    buffer_add_char(out, HEX[byte & 15]);
}

/* Moves one character, or one invalid byte, from `rest` to `out`. */
static void add_visible(Buffer *out, Slice *rest, const char *prefix)
{
    size_t length = utf8_length(*rest);
    Slice character = slice_take(*rest, length ? length : 1);
    *rest = slice_skip(*rest, character.length);
    if (length && !is_hidden(code_point(character))) {
        buffer_add(out, character);
        return;
    }
    for (size_t i = 0; i < character.length; i++)
        add_byte(out, prefix, character.data[i]);
}

static void replace_first(Buffer *out, Slice *rest, const char *replacement)
{
    buffer_add_string(out, replacement);
    *rest = slice_skip(*rest, 1);
}

void escape_xml(Buffer *out, Slice text)
{
    static const char *const ENTITIES[256] = {
        ['&'] = "&amp;",  ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;",
        ['\''] = "&#39;", ['\t'] = "\t",  ['\n'] = "\n"};
    while (copy_plain(out, &text, XML)) {
        const char *entity = ENTITIES[(uint8_t)text.data[0]];
        if (entity)
            replace_first(out, &text, entity);
        else
            add_visible(out, &text, "\\x");
    }
}

void escape_terminal(Buffer *out, Slice text)
{
    while (copy_plain(out, &text, TERMINAL)) {
        if (text.data[0] == '\t')
            replace_first(out, &text, " ");
        else
            add_visible(out, &text, "\\x");
    }
}

/* Moves one valid character from `rest` to `out`. */
static void add_json_character(Buffer *out, Slice *rest, size_t length)
{
    uint32_t code = code_point(slice_take(*rest, length));
    if (is_hidden(code)) {
        add_byte(out, "\\u", (char)(code >> 8));
        add_byte(out, "", (char)(code & 0xff));
    } else {
        buffer_add(out, slice_take(*rest, length));
    }
    *rest = slice_skip(*rest, length);
}

bool escape_json(Buffer *out, Slice text)
{
    static const char *const SHORT[256] = {
        ['"'] = "\\\"", ['\\'] = "\\\\", ['\n'] = "\\n", ['\r'] = "\\r", ['\t'] = "\\t"};
    if (!text.data) {
        buffer_add(out, SLICE("null"));
        return true;
    }
    bool exact = true;
    buffer_add_char(out, '"');
    while (copy_plain(out, &text, JSON)) {
        size_t length = utf8_length(text);
        if (SHORT[(uint8_t)text.data[0]]) {
            replace_first(out, &text, SHORT[(uint8_t)text.data[0]]);
        } else if (length) {
            add_json_character(out, &text, length);
        } else {
            add_visible(out, &text, "\\\\x");
            exact = false;
        }
    }
    buffer_add_char(out, '"');
    return exact;
}

void escape_csv(Buffer *out, Slice text)
{
    Buffer visible = {0};
    escape_terminal(&visible, text);
    Slice trimmed = slice_trim(buffer_slice(&visible));
    /* Some spreadsheets split at a semicolon, whatever the first line uses. */
    bool quoted = strpbrk(visible.data, ",;\"") != NULL;
    if (quoted)
        buffer_add_char(out, '"');
    if (trimmed.length && strchr("=+-@", trimmed.data[0]))
        buffer_add_char(out, '\'');
    for (size_t i = 0; i < visible.length; i++) {
        if (visible.data[i] == '"')
            buffer_add_char(out, '"');
        buffer_add_char(out, visible.data[i]);
    }
    if (quoted)
        buffer_add_char(out, '"');
    buffer_free(&visible);
}

void escape_markdown(Buffer *out, Slice text)
{
    while (copy_plain(out, &text, MARKDOWN)) {
        char c = text.data[0];
        bool harmless = c == ':' && (text.length == 1 || text.data[1] == ' ');
        if (c > ' ' && c < 0x7f && !harmless)
            buffer_add_char(out, '\\');
        add_visible(out, &text, "\\\\x");
    }
}

void add_shortened(Buffer *out, Slice text, size_t width)
{
    bool fits = utf8_take(text, width).length == text.length;
    buffer_add(out, fits ? text : utf8_take(text, width - 3));
    buffer_add_string(out, fits ? "" : "...");
}
