/* Which procedures and test cases a campaign makes due, and whether its names exist. */
#pragma once

#include "report/certification/dossier.h"

/* A procedure or test case; NULL if there is none, or no rules. */
const Procedure *scope_find(const RuleSet *rules, const char *id);
/* Makes the first items of the dossier. */
void scope_list_due(Dossier *dossier);
/* A name is known from the rules or from the results, so this waits for the last of those. */
bool scope_check_names(const Dossier *dossier, const Run *run, Error *error);
