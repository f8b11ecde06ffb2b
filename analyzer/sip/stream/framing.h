/* Finds where a SIP message ends in a stream (RFC 3261 18.3). */
#pragma once

#include "net/claim.h"

extern const Framing sip_framing;
