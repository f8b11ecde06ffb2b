/* The parts of a result that need no judging: its parties and its messages. */
#pragma once

#include "judge/eval/evaluator.h"

/* A result with only what all results of the leg share. */
Result result_of_leg(const Evaluator *eval);
ResultMessage message_for_result(const LegMessage *message);
void result_add_all_messages(const Evaluator *eval, Result *result);
/* Adds the messages of eval->episode, and points its steps at them. */
void result_add_own_messages(const Evaluator *eval, Result *result, StepResult *steps,
                             size_t step_count);
/* Adds one round of steps, without the actions. */
void result_add_steps(Result *result, const StepResult *steps, size_t count, Arena *arena);
