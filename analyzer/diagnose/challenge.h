/* Responses that ask for the request again: 401 and 407 with credentials, 422 and 423 with a longer
 * interval (RFC 3261 22, RFC 3310, RFC 4028 7.4, TS 24.229 5.1.1.5). */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_sequence_number(Diagnosis *diag);
bool detect_challenge_failure(Diagnosis *diag);
bool detect_short_interval(Diagnosis *diag);
/* Whether the request answers a challenge. */
bool has_credentials(const LegMessage *request);
/* "; the first INVITE got 407 ... and was retried ...", or "" if there was one attempt. */
const char *say_retry(const Diagnosis *diag);
