/* A call as it looks on one hop of its path. */
#pragma once

#include "result/result.h"

/* Sets `hop` to the result with the messages of hop `index` of its path, and no steps or findings.
 * False if there is no such hop. */
bool result_of_hop(const Result *result, size_t index, Arena *arena, Result *hop);
