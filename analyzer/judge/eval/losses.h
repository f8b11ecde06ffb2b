/* Where the capture may have lost a message of a leg, and where it provably lost none. */
#pragma once

#include "session/leg.h"

typedef struct {
    const Leg *leg;
    size_t *latest; /* by message: 1 + the index of the latest sign of loss up to it; else 0 */
} Losses;

Losses find_losses(const Leg *leg, Arena *arena);
/* Whether a later request of that side shows, by its CSeq, that nothing was lost from the message
 * with the index `since` up to it. */
bool proves_no_loss(const Losses *losses, size_t since, const LegMessage *after, bool from_ue);
