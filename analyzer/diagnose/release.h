/* A BYE or CANCEL that no user asked for. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_session_expiry(Diagnosis *diag);
/* Whether the BYE came sooner after the answer than a person hangs up. */
bool released_at_once(const Diagnosis *diag);
bool detect_release_at_once(Diagnosis *diag);
bool detect_claimed_failure(Diagnosis *diag);
