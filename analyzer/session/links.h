/* Puts the messages of a leg into transactions and dialogs (RFC 3261 12 and 17, RFC 3262, 3264).
 * Matching is tolerant: a wrong branch, tag or RAck is a fault to report, not a lost message. */
#pragma once

#include "session/leg.h"

void leg_link(Leg *leg, Arena *arena);
