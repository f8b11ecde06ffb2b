#include "report/tally.h"

#include <stdlib.h>

TallyRow *tally_find(const Tally *tally, Slice key)
{
    TableEntry *entry = table_find(&tally->table, key);
    return entry ? CONTAINER_OF(entry, TallyRow, entry) : NULL;
}

TallyRow *tally_row(Tally *tally, Slice key, size_t limit)
{
    TallyRow *row = tally_find(tally, key);
    if (row || tally->count >= limit) {
        tally->left_out += !row;
        return row;
    }
    row = ARENA_NEW(&tally->arena, TallyRow, 1);
    row->index = tally->count;
    row->key = (Slice){arena_string(&tally->arena, key), key.length};
    table_insert(&tally->table, &row->entry, row->key);
    tally->rows = arena_grow(&tally->arena, (void *)tally->rows, tally->count, sizeof(TallyRow *));
    tally->rows[tally->count++] = row;
    return row;
}

static int compare_rows(const void *left, const void *right)
{
    const TallyRow *a = *(TallyRow *const *)left;
    const TallyRow *b = *(TallyRow *const *)right;
    if (a->counts[0] != b->counts[0])
        return a->counts[0] > b->counts[0] ? -1 : 1;
    int order = memcmp(a->key.data, b->key.data, slice_take(a->key, b->key.length).length);
    return order ? order : a->key.length < b->key.length ? -1 : 1;
}

void tally_sort(Tally *tally)
{
    if (tally->count)
        qsort((void *)tally->rows, tally->count, sizeof(TallyRow *), compare_rows);
}

void tally_clear(Tally *tally)
{
    table_free(&tally->table);
    arena_reset(&tally->arena);
    *tally = (Tally){.arena = tally->arena};
}

void tally_free(Tally *tally)
{
    table_free(&tally->table);
    arena_free(&tally->arena);
    *tally = (Tally){0};
}

Slice tally_key(Buffer *key, const char *a, Slice b, const char *c)
{
    buffer_truncate(key, 0);
    buffer_add(key, (Slice){a, strlen(a) + 1});
    buffer_add(key, b);
    buffer_add_char(key, '\0');
    if (c)
        buffer_add(key, (Slice){c, strlen(c) + 1});
    return buffer_slice(key);
}
