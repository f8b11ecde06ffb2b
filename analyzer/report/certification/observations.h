/* The certification report's clause 7 and annex A: what the verdicts rest on and do not cover. */
#pragma once

#include "report/certification/dossier.h"

void observations_write(Buffer *out, const Dossier *dossier, const Run *run);
