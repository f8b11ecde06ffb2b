/* What a node changed in an offer. */
#pragma once

#include "diagnose/path/changes.h"

/* Nothing is said of a body that is cut or masked. */
void compare_sdp(const Diagnosis *diag, Changes *changes, const SipMessage *in,
                 const SipMessage *out);
