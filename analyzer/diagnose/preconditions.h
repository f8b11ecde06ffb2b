/* QoS preconditions (RFC 3312) that were still unmet when the set-up ended. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_unmet_preconditions(Diagnosis *diag);
