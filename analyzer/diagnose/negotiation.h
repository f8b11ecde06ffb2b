/* An offer and an answer that disagree (RFC 3264 6, RFC 4867 8.3.1). */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_disagreement(Diagnosis *diag);
bool detect_unanswered_offer(Diagnosis *diag);
