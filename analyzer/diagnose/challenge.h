/* Responses that ask for the request again with credentials. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_sequence_number(Diagnosis *diag);
bool detect_challenge_failure(Diagnosis *diag);
/* Whether the request answers a challenge. */
bool has_credentials(const LegMessage *request);

static inline bool is_challenge(unsigned status)
{
    return status == 401 || status == 407;
}
