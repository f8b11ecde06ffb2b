/* The row that selects values and tests them. */
#pragma once

#include "judge/eval/evaluator.h"

void check_value(const Place *place, const Row *row);
