/* Which message of the trace is which step. */
#pragma once

#include "judge/eval/evaluator.h"

/* Fills eval->matched for eval->episode. */
void align(Evaluator *eval, const Procedure *procedure);
/* Whether it is a final response after which the request is sent again. It may be NULL. */
bool asks_for_retry(const LegMessage *final);
/* Where the conditions of a step are asked. */
Place place_before_step(Evaluator *eval, size_t index);
