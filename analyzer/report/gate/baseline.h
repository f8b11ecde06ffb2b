/* Compares a run with saved results by procedure, step and field. */
#pragma once

#include "base/error.h"
#include "report/counters.h"
#include "report/run.h"

/* Starts zeroed. Free it after a failure too. */
typedef struct {
    Counters fields; /* that fail on either side */
    Counters steps;  /* that fail in the baseline */
    bool full;       /* some failed fields have no row */
    Buffer key;
    Comparison comparison;
} Baseline;

bool baseline_load(Baseline *baseline, const char *path, Error *error);
/* Counts a failed check of this run, and says whether it fails in the baseline too. */
bool baseline_add_failure(Baseline *baseline, const Result *result, const StepResult *step,
                          const Check *check);
/* Notes what the result shows to be right. */
void baseline_add_passes(Baseline *baseline, const Result *result);
/* Call it once, after the last result. */
const Comparison *baseline_compare(Baseline *baseline);
void baseline_free(Baseline *baseline);
