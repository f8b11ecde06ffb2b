/* Responses that are repeated because their PRACK or ACK is missing or does not fit. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_prack_failure(Diagnosis *diag);
bool detect_ack_failure(Diagnosis *diag);
