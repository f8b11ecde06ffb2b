/* The row about a part of a multipart body. */
#pragma once

#include "judge/eval/evaluator.h"

void check_body_part(const Place *place, const Row *row);
