/* Counters by key, in order of first use. */
#include "report/counters.h"

#include <stdlib.h>

Counter *counters_find(const Counters *counters, Slice key)
{
    TableEntry *entry = table_find(&counters->table, key);
    return entry ? CONTAINER_OF(entry, Counter, entry) : NULL;
}

Counter *counters_get(Counters *counters, Slice key, size_t limit)
{
    Counter *row = counters_find(counters, key);
    if (row || counters->count >= limit) {
        counters->left_out += !row;
        return row;
    }
    row = ARENA_NEW(&counters->arena, Counter, 1);
    row->index = counters->count;
    row->key = (Slice){arena_string(&counters->arena, key), key.length};
    table_insert(&counters->table, &row->entry, row->key);
    counters->rows =
        arena_grow(&counters->arena, (void *)counters->rows, counters->count, sizeof(Counter *));
    counters->rows[counters->count++] = row;
    return row;
}

static int compare_rows(const void *left, const void *right)
{
    const Counter *a = *(Counter *const *)left;
    const Counter *b = *(Counter *const *)right;
    if (a->counts[0] != b->counts[0])
        return a->counts[0] > b->counts[0] ? -1 : 1;
    int order = memcmp(a->key.data, b->key.data, slice_take(a->key, b->key.length).length);
    return order ? order : a->key.length < b->key.length ? -1 : 1;
}

void counters_sort(Counters *counters)
{
    if (counters->count)
        qsort((void *)counters->rows, counters->count, sizeof(Counter *), compare_rows);
}

void counters_clear(Counters *counters)
{
    table_free(&counters->table);
    arena_reset(&counters->arena);
    *counters = (Counters){.arena = counters->arena};
}

void counters_free(Counters *counters)
{
    table_free(&counters->table);
    arena_free(&counters->arena);
    *counters = (Counters){0};
}

Slice counters_key(Buffer *key, const char *a, Slice b, const char *c)
{
    buffer_truncate(key, 0);
    buffer_add(key, (Slice){a, strlen(a) + 1});
    buffer_add(key, b);
    buffer_add_char(key, '\0');
    if (c)
        buffer_add(key, (Slice){c, strlen(c) + 1});
    return buffer_slice(key);
}
