/* The headings of the certification report, its contents and its clauses 1 to 5. */
#pragma once

#include "report/certification/dossier.h"

/* Numbered as in the PCTR of ISO/IEC 9646-5 annex B. */
typedef enum {
    CLAUSE_IDENTIFICATION,
    CLAUSE_PARTIES,
    CLAUSE_DEVICE,
    CLAUSE_ENVIRONMENT,
    CLAUSE_LIMITS,
    CLAUSE_STATUS,
    CLAUSE_STATIC_SUMMARY,
    CLAUSE_DYNAMIC_SUMMARY,
    CLAUSE_CAPABILITIES,
    CLAUSE_CAMPAIGN,
    CLAUSE_MATRIX,
    CLAUSE_RUNS,
    CLAUSE_FAILURES,
    CLAUSE_APART,
    CLAUSE_OBSERVATIONS,
    CLAUSE_FIRST_CAVEAT, /* one for each Caveat */
    CLAUSE_WAIVERS = CLAUSE_FIRST_CAVEAT + CAVEAT_COUNT,
    CLAUSE_RULES,
    CLAUSE_WARNINGS,
    CLAUSE_FILES,
    CLAUSE_EVIDENCE,
    CLAUSE_COUNT,
} Clause;

void clauses_add_heading(Buffer *out, Clause clause);
/* A <dt> and a <dd> for each. */
void clauses_add_fields(Buffer *out, const Campaign *campaign, CampaignField first,
                        CampaignField last);
/* The table of contents, and clauses 1 to 5. */
void clauses_write(Buffer *out, const Dossier *dossier, const Run *run, Verdict verdict);
