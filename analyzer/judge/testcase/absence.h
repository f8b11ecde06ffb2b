/* The verdict of a step of a test case that has no message. */
#pragma once

#include "judge/testcase/run.h"

/* `results` has one for each of run->steps, and those before `at` are filled. Returns what the UE
 * sent in its place, if anything. */
Moment judge_absence(const TestRun *run, StepResult *results, size_t at);
/* Whether its `when` or `cause` rules the step out, which it then says in the result. */
bool is_ruled_out(const TestRun *run, const MetStep *met, StepResult *result);
