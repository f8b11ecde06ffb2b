/* A hold, resume or session refresh that was refused while the call went on. */
#pragma once

#include "diagnose/diagnosis.h"

/* Whether its SDP stops the audio toward its sender. */
bool offers_hold(const LegMessage *request);
bool detect_refused_change(Diagnosis *diag);
