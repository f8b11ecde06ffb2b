/* Whether a party of a call is a UE. A single Via does not prove it, nor does User-Agent: a network
 * node taken for a UE would be failed for what only a phone must do. */
#pragma once

#include "session/call.h"
#include "session/hop.h"

typedef enum {
    UE_UNPROVEN,
    UE_LIKELY, /* it writes what only a UE originates, and nothing that only the network adds */
    UE_PROVEN, /* by its registration, its security agreement, the carriage or a phone's own log */
} UeEvidence;

UeEvidence ue_evidence(const Hop *hop, const Address *address, const Call *call);
