/* The row about the time between two messages. */
#pragma once

#include "judge/eval/evaluator.h"

void check_delay(const Place *place, const Row *row);
/* As the options set it; 0 for NULL. */
int64_t tolerance_time(const EvalSettings *settings, const Tolerance *tolerance);
/* False if it is to be read from a message, which does not give it. */
bool duration_at(const Place *place, const Duration *duration, int64_t *time);
