/* What the core network did for a call or registration. */
#pragma once

#include "diagnose/diagnosis.h"

/* Fills the result's evidence, and names the cause if it lies there. */
void diagnose_core(Diagnosis *diag);
