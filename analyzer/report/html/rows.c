#include "report/html/rows.h"

#include <stdlib.h>

#include "report/html/limits.h"

Row *rows_get(Rows *rows, Slice key)
{
    TableEntry *entry = table_find(&rows->table, key);
    if (entry)
        return CONTAINER_OF(entry, Row, entry);
    if (rows->count == HTML_DISTINCT_ROWS) {
        rows->left_out++;
        return NULL;
    }
    Row *row = ARENA_NEW(&rows->arena, Row, 1);
    row->key = (Slice){arena_string(&rows->arena, key), key.length};
    row->index = rows->count;
    table_insert(&rows->table, &row->entry, row->key);
    rows->items = arena_grow(&rows->arena, (void *)rows->items, rows->count, sizeof(Row *));
    rows->items[rows->count++] = row;
    return row;
}

Row *rows_count(Rows *rows, Slice key, uint64_t number, Verdict verdict)
{
    Row *row = rows_get(rows, key);
    if (!row)
        return NULL;
    if (!row->count++)
        row->first = number;
    row->passed += verdict == VERDICT_PASS;
    row->failed += verdict == VERDICT_FAIL;
    row->inconclusive += verdict == VERDICT_INCONCLUSIVE;
    return row;
}

static int compare_rows(const void *left, const void *right)
{
    const Row *a = *(Row *const *)left;
    const Row *b = *(Row *const *)right;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

void rows_sort(Rows *rows)
{
    if (rows->count)
        qsort((void *)rows->items, rows->count, sizeof(Row *), compare_rows);
}

void rows_free(Rows *rows)
{
    table_free(&rows->table);
    arena_free(&rows->arena);
}
