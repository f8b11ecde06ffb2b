/* A whole trace at a glance: counts by procedure, and what went wrong most often on which device.
 */
#pragma once

#include "report/summary/figures.h"
#include "report/test_table.h"

typedef struct {
    /* counts[0] is the number of calls; `first` and `label` are the number of the first, and where
     * and what it was. */
    Counters labels;
    Counters devices; /* keyed by label, NUL and device */
} Ranking;

enum { RANK_FIELDS, RANK_CAUSES, RANK_FINDINGS, RANK_COUNT };
extern const char *const RANKING_TITLES[RANK_COUNT];
/* Fewer calls are read faster one by one. */
enum { GLANCE_MINIMUM_CALLS = 4, GLANCE_SHOWN_ROWS = 10 };
/* The counts of a procedure's row. */
enum { GLANCE_PASS, GLANCE_FAIL, GLANCE_INCONCLUSIVE, GLANCE_COVERAGE };

/* A zeroed Glance is empty. */
typedef struct {
    uint64_t calls; /* and registrations: hold and release do not count */
    bool verdict_leads, has_devices, has_procedures; /* in any result */
    Figures figures;
    Counters procedures;
    TestTable tests;
    Ranking rankings[RANK_COUNT];
    Buffer label;
} Glance;

void glance_add(Glance *glance, const Result *result);
/* Whether glance_add() would quote a sentence of the result, as the first of its cause or finding.
 */
bool glance_would_quote(Glance *glance, const Result *result);
/* Puts the commonest first, and excused failures after the others. */
void glance_sort(Glance *glance);
/* "Phone A/1.0 (12), Phone B (3), other devices (2)", unescaped. */
void glance_devices(Buffer *out, const Ranking *ranking, const Counter *label);
/* The sum of all that follows the rows shown. */
uint64_t glance_rest(const Ranking *ranking);
void glance_free(Glance *glance);
