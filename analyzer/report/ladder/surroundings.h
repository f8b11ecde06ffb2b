/* The rungs that are not the result's own: other hops, the core's events and the ends of streams.
 */
#pragma once

#include "report/ladder/ladder.h"

/* Returns them in order of time, and tells each of the ladder's rungs its columns and its hop. */
Ladder surroundings_of(const Result *result, Ladder *own, Arena *arena);
/* By time, or by frame where that does not tell. */
bool rung_precedes(const Rung *a, const Rung *b);
