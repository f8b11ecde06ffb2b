/* The values that only their place in a message gave away, to be sought in any other text. */
#pragma once

#include "base/arena.h"
#include "base/table.h"
#include "report/redact/match.h"

/* A zeroed one is empty. */
typedef struct {
    Table by_first_word;
    size_t count;
    Arena arena;
} KnownValues;

/* False if a limit leaves no room for it. */
bool known_add(KnownValues *values, IdentifierKind kind, Slice value);
/* The longest whose first word is at `at`, and which starts at `from` or later. */
bool match_known(const KnownValues *values, Slice text, size_t at, size_t from, Match *match);
void known_clear(KnownValues *values);
void known_free(KnownValues *values);
