/* Borrowed bytes with a length. Text from a trace is never assumed to end in NUL. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* A NULL `data` means absent, which differs from present and empty. */
typedef struct {
    const char *data;
    size_t length;
} Slice;

#define SLICE(literal) ((Slice){"" literal, sizeof(literal) - 1})
#define NO_SLICE ((Slice){NULL, 0})
/* The two arguments of a "%.*s" conversion. */
#define SLICE_ARGS(slice) (int)(slice).length, (slice).data ? (slice).data : ""
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline char ascii_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

static inline bool ascii_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool ascii_is_letter(char c)
{
    return ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z';
}

static inline bool ascii_is_alphanumeric(char c)
{
    return ascii_is_letter(c) || ascii_is_digit(c);
}

static inline bool ascii_is_space(char c)
{
    return (unsigned char)c <= ' ' && (c == ' ' || c == '\t' || c == '\r' || c == '\n');
}

/* The value of a hexadecimal digit, or -1. */
static inline int ascii_hex_value(char c)
{
    char lower = ascii_lower(c);
    if (ascii_is_digit(c))
        return c - '0';
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

static inline Slice slice_of(const char *text)
{
    return (Slice){text, text ? strlen(text) : 0};
}

static inline Slice slice_skip(Slice text, size_t count)
{
    if (count > text.length)
        count = text.length;
    return count ? (Slice){text.data + count, text.length - count} : text;
}

static inline Slice slice_take(Slice text, size_t count)
{
    return (Slice){text.data, count < text.length ? count : text.length};
}

static inline bool slice_equal(Slice a, Slice b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

bool bytes_equal_nocase(const char *a, const char *b, size_t length);

/* Most texts differ in their length or their first byte, or else are spelled alike. */
static inline bool slice_equal_nocase(Slice a, Slice b)
{
    if (a.length != b.length || !a.length)
        return a.length == b.length;
    return !((a.data[0] ^ b.data[0]) & ~('a' - 'A')) &&
           (memcmp(a.data, b.data, a.length) == 0 || bytes_equal_nocase(a.data, b.data, a.length));
}

static inline bool slice_starts(Slice text, Slice prefix)
{
    return slice_equal(slice_take(text, prefix.length), prefix);
}

static inline bool slice_starts_nocase(Slice text, Slice prefix)
{
    return slice_equal_nocase(slice_take(text, prefix.length), prefix);
}

static inline bool slice_ends(Slice text, Slice suffix)
{
    return text.length >= suffix.length &&
           slice_equal(slice_skip(text, text.length - suffix.length), suffix);
}

static inline Slice slice_trim(Slice text)
{
    while (text.length && ascii_is_space(text.data[0]))
        text = (Slice){text.data + 1, text.length - 1};
    while (text.length && ascii_is_space(text.data[text.length - 1]))
        text.length--;
    return text;
}

/* The same, but quicker for what follows a header's colon. */
static inline Slice slice_trim_value(Slice text)
{
    if (text.length > 1 && text.data[0] == ' ' && text.data[1] > ' ' &&
        text.data[text.length - 1] > ' ')
        return (Slice){text.data + 1, text.length - 1};
    return slice_trim(text);
}

/* Returns what stands before `separator` and leaves what follows it in `rest`.
 * Without a separator, returns everything and leaves `rest` absent. */
static inline Slice slice_cut(Slice *rest, char separator)
{
    Slice head = *rest;
    const char *at = head.length ? memchr(head.data, separator, head.length) : NULL;
    if (!at) {
        *rest = NO_SLICE;
        return head;
    }
    *rest = (Slice){at + 1, head.length - (size_t)(at + 1 - head.data)};
    return (Slice){head.data, (size_t)(at - head.data)};
}

/* Takes the next line off `rest`, without its LF or CRLF. */
static inline Slice slice_next_line(Slice *rest)
{
    Slice line = slice_cut(rest, '\n');
    if (line.length && line.data[line.length - 1] == '\r')
        line.length--;
    return line;
}

/* Takes the next blank-separated word off `rest`; empty at the end. */
static inline Slice slice_next_word(Slice *rest)
{
    Slice text = *rest;
    if (!text.length)
        return text;
    const char *end = text.data + text.length;
    const char *start = text.data;
    while (start < end && ascii_is_space(*start))
        start++;
    const char *after = start;
    while (after < end && !ascii_is_space(*after))
        after++;
    *rest = (Slice){after, (size_t)(end - after)};
    return (Slice){start, (size_t)(after - start)};
}

/* The text from the first occurrence of `needle` on, or absent. */
Slice slice_find(Slice text, Slice needle);
Slice slice_find_nocase(Slice text, Slice needle);
/* Drops one pair of enclosing double quotes. */
Slice slice_unquote(Slice text);
/* False unless the whole text is decimal digits that fit. */
bool slice_to_u64(Slice text, uint64_t *value);
