/* Where the time of a call's set-up went. */
#pragma once

#include "diagnose/diagnosis.h"
#include "result/path.h"
#include "session/relay.h"

/* From the INVITE to the ringing, or else to the first response above 100. A call that takes longer
 * is slow. */
#define SLOW_SET_UP (3 * SECOND)

void find_phases(const Diagnosis *diag, CallPath *path);
/* For a slow call, adds a sentence with its phases and its longest wait. */
void tell_longest_wait(Diagnosis *diag, const Relays *relays, const CallPath *path);
