/* What the HTML report counts over all results. */
#include "report/html/totals.h"

#include "report/escape.h"
#include "report/html/parts.h"

enum { DEVICE_WIDTH = 200 };

size_t totals_add(Totals *totals, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    Counters *rows = &totals->procedures;
    glance_add(&totals->glance, result);
    test_table_add(&totals->tests, result);
    Counter *row =
        rows_count(rows, slice_of(procedure ? procedure->id : "no procedure"), 0, result->verdict);
    if (row && row->counts[ROW_ALL] == 1 && procedure) {
        row->label = arena_string(&rows->arena, slice_of(procedure->title));
        buffer_truncate(&totals->key, 0);
        part_procedure(&totals->key, procedure);
        rows_get(&totals->descriptions, buffer_slice(&totals->key));
    }
    return row ? row->index : HTML_DISTINCT_ROWS;
}

size_t totals_add_device(Totals *totals, const Result *result)
{
    Slice name = result->device.length ? result->device : SLICE("not named");
    const Counter *row =
        rows_count(&totals->devices, utf8_take(name, DEVICE_WIDTH), 0, result->verdict);
    return row ? row->index : HTML_DISTINCT_ROWS;
}

void totals_free(Totals *totals)
{
    glance_free(&totals->glance);
    counters_free(&totals->procedures);
    counters_free(&totals->descriptions);
    counters_free(&totals->devices);
    test_table_free(&totals->tests);
    buffer_free(&totals->key);
}
