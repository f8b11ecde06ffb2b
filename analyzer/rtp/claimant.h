/* RTP as net/ is told of it. */
#pragma once

#include "net/claim.h"

extern const Claimant rtp_claimant;
