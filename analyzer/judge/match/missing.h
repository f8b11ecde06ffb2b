/* The verdict of a step that has no message. */
#pragma once

#include "judge/match/choose.h"

/* Fills results[index]; those before it are filled. `ended` carries over from step to step. */
void judge_missing(Evaluator *eval, const Choice *choice, StepResult *results, size_t index,
                   bool *ended);
