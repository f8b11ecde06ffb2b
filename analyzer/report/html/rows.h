/* The counters behind a page's tables. Often a key is the markup of the row that will be written.
 */
#pragma once

#include "report/counters.h"
#include "report/html/limits.h"
#include "result/result.h"

enum { ROW_ALL, ROW_PASSED, ROW_FAILED, ROW_INCONCLUSIVE };

/* Finds or makes the row; NULL past the limit. */
static inline Counter *rows_get(Counters *rows, Slice key)
{
    return counters_get(rows, key, HTML_DISTINCT_ROWS);
}

/* The same, and counts result `number` in it. */
static inline Counter *rows_count(Counters *rows, Slice key, uint64_t number, Verdict verdict)
{
    Counter *row = rows_get(rows, key);
    if (!row)
        return NULL;
    if (!row->counts[ROW_ALL]++)
        row->first = number;
    row->counts[ROW_PASSED] += verdict == VERDICT_PASS;
    row->counts[ROW_FAILED] += verdict == VERDICT_FAIL;
    row->counts[ROW_INCONCLUSIVE] += verdict == VERDICT_INCONCLUSIVE;
    return row;
}
