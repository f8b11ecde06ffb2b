/* Decides whether a run passes: verdicts, waivers, the baseline and expected procedures. */
#pragma once

#include "report/record.h"
#include "report/reports.h"

typedef struct Gate Gate;

/* Borrows the options. `today` is YYYY-MM-DD. */
Gate *gate_open(const ReportOptions *options, const char *today, Error *error);
/* Counts the result and returns it with its excuses, valid until the next call. */
const Result *gate_add(Gate *gate, const Result *result);

typedef struct {
    bool partial, redacted;
    bool in_doubt; /* for a cause that no result shows */
} Circumstances;

/* Adds its notices to the record. The run points into the gate and the record. */
Run gate_finish(Gate *gate, Record *record, Circumstances circumstances);
void gate_free(Gate *gate);
