/* Counters by key, in order of first use. A zeroed Tally is empty. */
#pragma once

#include "base/arena.h"
#include "base/buffer.h"
#include "base/table.h"

typedef struct {
    TableEntry entry;
    Slice key; /* followed by a NUL */
    uint64_t counts[4];
    size_t index;   /* in order of first use */
    uint64_t first; /* this and the label are for the owner */
    const char *label;
} TallyRow;

typedef struct {
    TallyRow **rows;
    size_t count;
    uint64_t left_out; /* calls of tally_row() past the limit */
    Table table;
    Arena arena;
} Tally;

TallyRow *tally_find(const Tally *tally, Slice key);
/* Finds or adds the row; NULL if there are `limit` others. */
TallyRow *tally_row(Tally *tally, Slice key, size_t limit);
/* Orders the rows by their first count, largest first, and then by key. */
void tally_sort(Tally *tally);
void tally_clear(Tally *tally);
void tally_free(Tally *tally);

/* Makes a key of up to three strings, each followed by a NUL; `c` may be NULL. */
Slice tally_key(Buffer *key, const char *a, Slice b, const char *c);
