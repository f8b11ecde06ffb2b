/* The row that asks for a copy of an earlier SDP. */
#pragma once

#include "judge/eval/evaluator.h"

void check_copied(const Place *place, const Row *row);
