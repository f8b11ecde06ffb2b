/* Requests that were sent again after a refusal, or should have been. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_short_interval(Diagnosis *diag);
/* "; this was a retry after 407 ...", or "" if there was one attempt. */
const char *say_retry(const Diagnosis *diag);
