/* What the HTML report counts over all results, for the parts around its lists. */
#pragma once

#include "report/glance.h"
#include "report/html/rows.h"
#include "report/test_table.h"

/* A zeroed Totals is empty. */
typedef struct {
    Glance glance;
    Counters procedures;   /* by id; the label is the title */
    Counters descriptions; /* by the markup of part_procedure() */
    Counters devices;      /* by User-Agent; they count rows */
    TestTable tests;
    Buffer key;
} Totals;

/* Each returns the key of the filter's option. */
size_t totals_add(Totals *totals, const Result *result);
size_t totals_add_device(Totals *totals, const Result *result);
void totals_free(Totals *totals);
