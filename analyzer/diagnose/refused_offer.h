/* A 488 or 606: what the offer lacked, if anything. */
#pragma once

#include "diagnose/diagnosis.h"

/* `subject` names the response and is followed by a verb. */
bool explain_refused_offer(Diagnosis *diag, const LegMessage *response, const char *subject);
