/* The certification report's tables of procedures and test cases. */
#pragma once

#include "report/certification/dossier.h"

/* For the first page: a line for each that did not simply pass. */
void results_add_exceptions(Buffer *out, const Dossier *dossier);
/* Each that is due, ruled out or was run. */
void results_add_matrix(Buffer *out, const Dossier *dossier);
/* The runs that --ue and the like left out, if any. */
void results_add_left_out(Buffer *out, const Run *run);
