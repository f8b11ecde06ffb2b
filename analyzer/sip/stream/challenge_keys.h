/* CK and IK, which the S-CSCF hands to the P-CSCF in its 401 (TS 24.229 7.2A.1). */
#pragma once

#include "net/claim.h"

/* Does nothing unless the message is a 401 with keys. */
void challenge_keys_learn(const WireMessage *message, AkaKeys *keys);
