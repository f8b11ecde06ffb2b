/* Sums up the steps of a result. */
#pragma once

#include "base/arena.h"
#include "result/result.h"

/* Sets the verdict and the summary. */
void summarize(Result *result, Arena *arena);
