/* The figures of a run, in all and for each device, cell, node or hour. */
#pragma once

#include "report/summary/figures.h"

typedef enum { BY_NOTHING, BY_DEVICE, BY_CELL, BY_NODE, BY_HOUR } Grouping;

extern const char *const GROUPING_NAMES[]; /* NULL for BY_NOTHING */

/* The counts of a row of `names`. Its index is that of its figures. */
enum { GROUP_RESULTS, GROUP_FAILURES_BEGUN };

/* Starts zeroed but for `by`. */
typedef struct {
    Grouping by;
    Figures total;
    Counters names; /* an empty key stands for the calls that do not show one */
    Figures *figures;
    size_t capacity;
    uint64_t second_sides; /* calls that count twice, as both their phones are in the trace */
    Buffer last_call_id, name;
} Groups;

void groups_add(Groups *groups, const Result *result);
/* Hours in their order, others with the largest first; and in each the commonest cause first. */
void groups_sort(Groups *groups);
void groups_free(Groups *groups);
