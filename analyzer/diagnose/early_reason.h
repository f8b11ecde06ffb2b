/* A cause that a provisional response gives in a Reason header (RFC 6432), as an announcement
 * starts. The caller then hangs up, or a bare final response follows. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_early_reason(Diagnosis *diag);
