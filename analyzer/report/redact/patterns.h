/* Recognises identifiers in any text by their shape and by what stands before them. */
#pragma once

#include "report/redact/pseudonym.h"

typedef struct {
    size_t start, end; /* of what is to be replaced */
    IdentifierKind kind;
    Address address; /* has a version if it is an address, which has no kind */
    bool by_context; /* it would not be recognised standing alone */
} Match;

static inline bool is_word_character(char c)
{
    return ascii_is_alphanumeric(c) || (uint8_t)c >= 0x80;
}

/* The number of word characters from `at` on. */
size_t word_length(Slice text, size_t at);
/* What is announced at the start of a word: a URI's user, a parameter's value, a display name. */
bool match_context(Slice text, size_t at, Match *match);
/* What starts here and shows by its shape: an address, a long number, a long code. */
bool match_shape(Slice text, size_t at, Match *match);
/* Whether a parameter of this name holds an identifier. */
bool is_private_parameter(Slice name, IdentifierKind *kind);
