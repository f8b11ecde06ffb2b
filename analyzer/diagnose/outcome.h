/* How a call, registration or SMS went, whatever its verdict: who broke it, where, and why. */
#pragma once

#include "judge/episode.h"

/* Fills result->outcome. The result has its steps and verdict already, so a failed step can be
 * named as the cause; it may have no procedure and no UE. */
void outcome_explain(const Leg *leg, const Episode *episode, Result *result, Arena *arena);
