/* Keeps a counter for each pair of test case and device. */
#include "report/test_table.h"

#include <stdlib.h>

#include "report/escape.h"
#include "report/limits.h"
#include "report/names.h"

enum { DEVICE_LENGTH = 80 };

void test_table_add(TestTable *table, const Result *result)
{
    if (result->kind != KIND_TEST || !result->procedure)
        return;
    Slice device = result->device.length ? result->device : SLICE("unnamed device");
    Slice key =
        counters_key(&table->key, result->procedure->id, utf8_take(device, DEVICE_LENGTH), NULL);
    Counter *row = counters_get(&table->rows, key, GLANCE_ROW_LIMIT);
    if (!row)
        return;
    row->counts[result->verdict] += !result->not_run;
    row->first = result->procedure->coverage;
}

static int by_test_and_device(const void *a, const void *b)
{
    const char *first = (*(Counter *const *)a)->key.data;
    const char *second = (*(Counter *const *)b)->key.data;
    int order = strverscmp(first, second);
    return order ? order : strverscmp(first + strlen(first) + 1, second + strlen(second) + 1);
}

void test_table_sort(TestTable *table)
{
    if (table->rows.count)
        qsort(table->rows.rows, table->rows.count, sizeof(Counter *), by_test_and_device);
}

TestRow test_table_row(const TestTable *table, size_t index)
{
    const Counter *counter = table->rows.rows[index];
    TestRow row = {
        .test = slice_of(counter->key.data),
        .opens_test =
            !index || strcmp(table->rows.rows[index - 1]->key.data, counter->key.data) != 0,
        .passed = counter->counts[VERDICT_PASS],
        .failed = counter->counts[VERDICT_FAIL],
        .inconclusive = counter->counts[VERDICT_INCONCLUSIVE],
        .remark = "",
    };
    row.device = slice_skip(slice_take(counter->key, counter->key.length - 1), row.test.length + 1);
    row.runs = row.passed + row.failed + row.inconclusive;
    if (!row.runs)
        row.remark = "not run";
    else if (row.opens_test && counter->first != COVERAGE_COMPLETE)
        row.remark = COVERAGE_TEXTS[counter->first];
    return row;
}

void test_table_free(TestTable *table)
{
    counters_free(&table->rows);
    buffer_free(&table->key);
}
