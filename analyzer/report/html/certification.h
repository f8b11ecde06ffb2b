/* What the certification report gathers from the results, for the files that write it. */
#pragma once

#include "report/html/campaign.h"
#include "report/html/rows.h"
#include "report/spool.h"

/* What a verdict does not cover. The key of a row is its first cells, a NUL and the field. */
typedef enum {
    CAVEAT_NOT_CHECKED,
    CAVEAT_NOT_EXERCISED,
    CAVEAT_UNSEEN_RULE,
    CAVEAT_WAIVED,
    CAVEAT_NOTE,
    CAVEAT_COUNT,
} Caveat;

typedef struct {
    Writer writer;
    const Campaign *campaign;
    char *date;
    uint64_t count, failed, waived, inconclusive;
    uint64_t strangers; /* results of a device that the campaign does not declare */
    uint64_t failed_strangers;
    int64_t first_time, last_time; /* of the dated messages, or TIME_UNKNOWN */
    Counters procedures;           /* by id in lower case, the due ones first; label: its cell */
    Counters specifications, descriptions, devices;
    Counters caveats[CAVEAT_COUNT];
    Spool runs, evidence;
    Buffer key;
} Certification;

typedef enum { DECLARED_USED, DECLARED_UNUSED, DECLARED_IGNORED, DECLARED_CONTRADICTED } Declared;

/* Whether every result was judged with the capability as it is declared. UNUSED is a "no" that was
 * not given to the tool, IGNORED such a "yes". */
Declared certification_capability(const Capability *declared, const Run *run);
/* The overall verdict. Appends a <li> to `reasons` for each thing that keeps it from a pass. */
Verdict certification_verdict(const Certification *report, const Run *run, Buffer *reasons);

/* Adds the result to `runs`, `evidence` and `caveats`. */
void evidence_add(Certification *report, const Result *result);

/* The document up to the rows of `runs`, from there to `evidence`, and after it. */
void certification_front(Buffer *out, const Certification *report, const Run *run);
void certification_middle(Buffer *out, const Certification *report, const Run *run);
void certification_back(Buffer *out, const Certification *report);
