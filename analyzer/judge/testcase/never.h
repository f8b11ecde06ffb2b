/* The verdict of a message that must not come. */
#pragma once

#include "judge/testcase/run.h"

/* Returns the message if it came. Raises `quiet_until` to the end of a window of time. */
Moment judge_never(const TestRun *run, const MetStep *met, StepResult *result,
                   int64_t *quiet_until);
