/* The way of a call or registration over the hops of the trace, and what it explains. */
#pragma once

#include "diagnose/diagnosis.h"

/* Fills Result.path and Outcome.node, and adds to the diagnosis. */
void diagnose_path(Diagnosis *diag);
