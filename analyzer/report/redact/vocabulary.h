/* The words that are known to identify nobody: terms of the protocols, and the program's own. */
#pragma once

#include "base/arena.h"
#include "base/table.h"

typedef struct {
    Table words;
    Arena arena;
} Vocabulary;

void vocabulary_open(Vocabulary *vocabulary);
void vocabulary_close(Vocabulary *vocabulary);

/* Whether each word of the text is known, or a number too short for a subscriber's. */
bool vocabulary_covers(const Vocabulary *vocabulary, Slice text);
/* Whether the token has the form of a domain name, and is no term such as "g.3gpp.smsip". */
bool is_host_name(const Vocabulary *vocabulary, Slice token);
