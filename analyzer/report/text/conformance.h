/* The verdicts of one call in brief: each failed field and each finding once, with its places. */
#pragma once

#include "report/counters.h"
#include "report/text/page.h"

/* A zeroed Conformance is empty. It copies what it needs of the results of one call. */
typedef struct {
    Buffer verdicts;
    bool own_rules;  /* a procedure is not of TS 34.229 */
    Counters faults; /* keyed by what is said of each */
    Counters findings;
    Buffer likeness; /* equal for calls that were judged alike */
    Buffer key, text;
} Conformance;

void conformance_add(Conformance *conformance, const Result *result);
/* Writes what was added. */
void conformance_write(Conformance *conformance, Page *page, size_t indent);
void conformance_clear(Conformance *conformance);
void conformance_free(Conformance *conformance);
