/* The verdicts of steps. */
#pragma once

#include "judge/match/choose.h"

/* Checks the rows of a step against its message. */
void judge_message(Evaluator *eval, const Choice *choice, const Step *step, LegMessage *message,
                   StepResult *result);
/* For eval->episode: one entry for each step of the table, actions included. */
StepResult *judge_steps(Evaluator *eval, const Choice *choice);
