/* Finds the registration under which a UE made a call, and what else came before the call. */
#pragma once

#include "session/leg.h"

/* Sets Leg.registration and Leg.history. */
void leg_find_registration(Leg *leg, SipParser *parser);
/* The seconds that a 200 grants to the contact of this REGISTER, among all that it lists. */
bool registration_granted(SipMessage *request, SipMessage *accept, uint64_t *seconds);
