/* SIP as net/ is told of it. */
#pragma once

#include "net/claim.h"

extern const Claimant sip_claimant;
extern const SoughtProtocol sip_protocol;
