/* A registration or de-registration, with the subscription to the reg event. */
#pragma once

#include "diagnose/diagnosis.h"

void diagnose_registration(Diagnosis *diag);
void describe_registration(Diagnosis *diag);
