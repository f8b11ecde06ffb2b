/* Episodes of one request and its response: hold, release and SMS. */
#pragma once

#include "diagnose/diagnosis.h"

void diagnose_hold(Diagnosis *diag);
void describe_hold(Diagnosis *diag);
void diagnose_release(Diagnosis *diag);
void describe_release(Diagnosis *diag);
void diagnose_sms(Diagnosis *diag);
/* Of a request that only a rule file knows. */
void describe_exchange(Diagnosis *diag);
void describe_sms(Diagnosis *diag);
/* The state and ending of a request that did not succeed. */
void describe_failed_request(Diagnosis *diag, const char *what);
