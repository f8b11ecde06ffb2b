/* Counters by key, in order of first use. A zeroed Counters is empty. */
#pragma once

#include "base/arena.h"
#include "base/buffer.h"
#include "base/table.h"

typedef struct {
    TableEntry entry;
    Slice key; /* followed by a NUL */
    uint64_t counts[4];
    size_t index;   /* in order of first use */
    uint64_t first; /* this, the label and the data are for the owner */
    const char *label;
    void *data;
} Counter;

typedef struct {
    Counter **rows;
    size_t count;
    uint64_t left_out; /* calls of counters_get() past the limit */
    Table table;
    Arena arena;
} Counters;

Counter *counters_find(const Counters *counters, Slice key);
/* Finds or adds the row; NULL if there are `limit` others. */
Counter *counters_get(Counters *counters, Slice key, size_t limit);
/* Orders the rows by their first count, largest first, and then by key. */
void counters_sort(Counters *counters);
void counters_clear(Counters *counters);
void counters_free(Counters *counters);

/* Makes a key of up to three strings, each followed by a NUL; `c` may be NULL. */
Slice counters_key(Buffer *key, const char *a, Slice b, const char *c);
