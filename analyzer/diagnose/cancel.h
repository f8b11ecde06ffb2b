/* A CANCEL that did not end the call. */
#pragma once

#include "diagnose/diagnosis.h"

/* Whether the trace lacks any sign that the CANCEL took effect, or crossed the final response. */
bool cancel_is_unconfirmed(const Diagnosis *diag);
/* "got 481 ... (frame 9)", "got no response" or "has no response in the trace" */
const char *say_cancel_fate(const Diagnosis *diag);
bool detect_cancel_failure(Diagnosis *diag);
