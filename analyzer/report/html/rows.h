/* Counts results under distinct keys, in order of first appearance. Often the key is the markup of
 * the row that will be written. A zeroed Rows is empty. */
#pragma once

#include "base/arena.h"
#include "base/table.h"
#include "judge/result.h"

typedef struct {
    TableEntry entry;
    Slice key;
    size_t index;
    const char *label; /* for the owner, who may allocate it from Rows.arena */
    uint64_t count, passed, failed, inconclusive;
    uint64_t first; /* the number of the first result */
} Row;

typedef struct {
    Row **items;
    size_t count;
    uint64_t left_out; /* occurrences past HTML_DISTINCT_ROWS keys */
    Table table;
    Arena arena;
} Rows;

/* Finds or makes the row; NULL past the limit. */
Row *rows_get(Rows *rows, Slice key);
/* The same, and counts result `number` in it. */
Row *rows_count(Rows *rows, Slice key, uint64_t number, Verdict verdict);
/* Puts the commonest first; each keeps its `index`. */
void rows_sort(Rows *rows);
void rows_free(Rows *rows);
