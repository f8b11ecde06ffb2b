/* A BYE or CANCEL that no user asked for. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_session_expiry(Diagnosis *diag);
bool detect_release_at_once(Diagnosis *diag);
bool detect_claimed_failure(Diagnosis *diag);
