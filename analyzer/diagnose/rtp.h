/* Audio that flows one way only: by what the SDP agreed, or by the RTP in the capture. */
#pragma once

#include "diagnose/diagnosis.h"

bool detect_never_two_way(Diagnosis *diag);
bool detect_one_way_rtp(Diagnosis *diag);
