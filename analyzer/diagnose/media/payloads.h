/* RTP that is not what the SDP agreed: its payload type, its framing or its mode. */
#pragma once

#include "diagnose/media/hearing.h"

void check_payloads(Hearing *hearing);
