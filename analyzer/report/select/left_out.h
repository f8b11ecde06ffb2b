/* Counts what the options that narrow down left out and does not pass. */
#pragma once

#include "report/counters.h"
#include "report/merge/ledger.h"
#include "report/run.h"

/* A zeroed Omissions is empty. */
typedef struct {
    Counters options; /* their texts are the keys */
    Counters rows;    /* their counts are of the calls that are not remembered */
    Counters calls;   /* keyed by row, verdict and fingerprint */
    Buffer key;
    const char **narrowing; /* these two are the run's */
    LeftOut *left_out;
} Omissions;

void omissions_add_option(Omissions *omissions, const char *option);
void omissions_add_result(Omissions *omissions, const Result *result, uint64_t fingerprint);
/* A row that was saved. */
void omissions_add_row(Omissions *omissions, const LeftOut *row);
/* Points the run at all but the calls that were reported after all. */
void omissions_fill(Omissions *omissions, const Ledger *ledger, Run *run);
void omissions_free(Omissions *omissions);
