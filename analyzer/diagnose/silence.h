/* Requests that get no response. A response that is merely absent may have been lost by the
 * capture; only the sender's repeats or its giving up prove more. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_no_response(Diagnosis *diag);
bool detect_response_unheard(Diagnosis *diag);
bool detect_stall(Diagnosis *diag);
