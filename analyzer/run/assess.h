/* All that is said of one call: its verdicts, then how it went. */
#pragma once

#include "judge/judge.h"

/* The results point into the arena, the call and the rules. */
Results assess_call(const Judge *judge, const Call *call, Arena *arena);
