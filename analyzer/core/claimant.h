/* Claims the core network's protocols from net/, and hands what they say to the sink. */
#pragma once

#include "core/event.h"
#include "net/claim.h"

extern const Claimant core_claimant;

/* As in the JSON, and as Wireshark calls its dissector. */
const char *core_protocol_name(CoreProtocol protocol);
