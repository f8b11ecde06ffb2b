/* What the repeats of a message show of its sender's timers (RFC 3261 17, TS 24.229 7.7). */
#pragma once

#include "session/leg.h"

/* The T1 that the repeats in the leg show; else 2 s on a UE's hop, and 500 ms elsewhere. */
int64_t timers_find_t1(const Leg *leg);
