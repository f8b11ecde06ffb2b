/* The certification report's record of each run: its line, its failures, every step and check. */
#pragma once

#include "report/certification/dossier.h"

/* Stands in a spool for the network mode of a result that does not state it, which only the end of
 * the run tells. Escaping keeps it out of all other text. */
#define MODE_MARKER "\1"

void evidence_add(Dossier *dossier, const CountedRun *run);
/* Of a run that is set apart there is only a line. */
void evidence_add_apart(Dossier *dossier, const Result *result);
