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
bool cseq_proves_no_loss(const Losses *losses, size_t since, const LegMessage *after, bool from_ue);
/* The same by CSeq, TCP or ESP numbers. */
bool proves_no_loss(const Losses *losses, size_t since, const LegMessage *after, bool from_ue);

/* In the following, the answer is "TCP" or "ESP" if such numbers give the proof, else NULL. */

/* Some connection of that side has no gap from the one message to the other. It may have others. */
const char *has_no_gap(const Leg *leg, bool from_ue, size_t since, size_t until);
/* The capture holds every request that this side sent between the two messages. */
const char *has_all_requests(const Leg *leg, bool from_ue, size_t since, size_t until);
/* It holds every response that was sent to the request, up to that message. */
const char *has_all_responses(const Leg *leg, const LegMessage *request, size_t until);
