/* A part of a text that is to be replaced, and the words that texts are cut into. */
#pragma once

#include "report/redact/pseudonym.h"

typedef struct {
    size_t start, end;
    IdentifierKind kind;
    Address address; /* has a version if it is an address, which has no kind */
    bool by_context; /* it would not be recognised standing alone */
} Match;

static inline bool is_word_character(char c)
{
    return ascii_is_alphanumeric(c) || (uint8_t)c >= 0x80;
}

static inline bool is_token_character(char c)
{
    return is_word_character(c) || c == '-' || c == '_' || c == '.';
}

/* The number of word characters from `at` on. */
static inline size_t word_length(Slice text, size_t at)
{
    size_t end = at;
    while (end < text.length && is_word_character(text.data[end]))
        end++;
    return end - at;
}

/* The words from `at` on that dots, dashes or underscores join: "hmac-sha-1-96", "ims.example". */
static inline Slice token_at(Slice text, size_t at)
{
    size_t end = at;
    enum { LONGEST = 255 }; /* of a domain name; the bound keeps scanning linear */
    while (end < text.length && (is_word_character(text.data[end]) ||
                                 (end - at < LONGEST && is_token_character(text.data[end]))))
        end++;
    while (end > at && !is_word_character(text.data[end - 1]))
        end--;
    return (Slice){text.data + at, end - at};
}

/* `names` has a blank before and after each name, and is in lower case. */
static inline bool is_listed(Slice name, const char *names)
{
    char sought[64] = " ";
    if (!name.length || name.length > sizeof(sought) - 3)
        return false;
    for (size_t i = 0; i < name.length; i++)
        sought[i + 1] = (char)((uint8_t)name.data[i] <= ' ' ? '?' : ascii_lower(name.data[i]));
    sought[name.length + 1] = ' ';
    return strstr(names, sought) != NULL;
}
