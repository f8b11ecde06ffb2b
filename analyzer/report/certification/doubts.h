/* What keeps a campaign from a pass, its overall verdict and its exit status. */
#pragma once

#include "report/certification/dossier.h"

typedef enum { DECLARED_USED, DECLARED_UNUSED, DECLARED_IGNORED, DECLARED_CONTRADICTED } Declared;

/* Whether every result was judged with the capability as it is declared. UNUSED is a "no" that was
 * not given to the tool, IGNORED such a "yes". */
Declared capability_use(const Capability *declared, const Run *run);

/* Whether the runs that were left out may be the declared device's. */
bool left_out_concerns(const Campaign *campaign, const LeftOut *row);
/* Whether the campaign's deviations name their procedure, or an option that left them out. */
bool left_out_is_listed(const Campaign *campaign, const Run *run, const LeftOut *row);

/* Release 1.0.0 saved neither a run's mode nor what a user's rule file changed. */
bool settings_are_of_first_release(const RunSettings *settings);

/* Appends a <li> to `reasons` for each thing that keeps it from a pass. */
Verdict overall_verdict(const Dossier *dossier, const Run *run, Buffer *reasons);
int overall_exit_status(const Dossier *dossier, const Run *run);
