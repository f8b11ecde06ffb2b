/* What stands above and below the HTML report's lists of results. */
#pragma once

#include "base/buffer.h"
#include "report/html/rows.h"
#include "report/run.h"
#include "report/test_table.h"

typedef struct {
    Counters procedures;   /* by id; the label is the title */
    Counters descriptions; /* by the markup of part_procedure() */
    Counters devices;      /* by User-Agent */
    Counters failures; /* by the cells of procedure, step and field; `first` is 0 if not listed */
    TestTable tests;
} Totals;

/* Appends "2 of 5 results failed". */
void overview_headline(Buffer *out, const Run *run);
/* The totals, the notices, the changes from the baseline and the filter. */
void overview_top(Buffer *out, const Run *run, Totals *totals);
/* The procedures, inputs, waivers and settings. */
void overview_bottom(Buffer *out, const Run *run, const Totals *totals);
