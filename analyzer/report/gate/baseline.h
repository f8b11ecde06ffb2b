/* Compares a run with saved results by procedure, step and field. */
#pragma once

#include "base/error.h"
#include "report/gate/census.h"
#include "report/gate/values.h"
#include "report/saved/saved.h"

/* Starts zeroed. Free it after a failure too. */
typedef struct {
    Counters fields; /* that fail on either side */
    Counters steps;  /* that fail in the baseline */
    Counters doubts; /* steps that are inconclusive on either side */
    bool full;       /* some of those have no row */
    Values values;
    Census census;
    uint64_t serial; /* of the result at hand */
    SavedFlags flags;
    const char *rules_version;
    Buffer key;
    Regressions regressions;
    Comparison comparison;
} Baseline;

bool baseline_load(Baseline *baseline, const char *path, Error *error);
/* Each result of this run comes here first, which notes what it shows to be right. */
void baseline_add_result(Baseline *baseline, const Result *result);
/* Counts a failed check of it, whose excuse is set if it is waived. True if the baseline has it. */
bool baseline_add_failure(Baseline *baseline, const Result *result, const StepResult *step,
                          const Check *check);
/* Likewise an inconclusive step that is not waived, or with NULL such a result that has none. */
bool baseline_add_doubt(Baseline *baseline, const Result *result, const StepResult *step);
/* Call it once, after the last result. It reads the run's settings and `redacted`. */
const Comparison *baseline_compare(Baseline *baseline, const Run *run);
void baseline_free(Baseline *baseline);
