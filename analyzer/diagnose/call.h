/* The whole of a call: how far it got, how it ended, and which detectors to ask. */
#pragma once

#include "diagnose/diagnosis.h"

void diagnose_call(Diagnosis *diag);
void describe_call(Diagnosis *diag);
