/* The verdicts of the steps of a run. */
#pragma once

#include "judge/testcase/run.h"

typedef struct {
    StepResult *steps;   /* one for each of TestRun.steps, without a message_index */
    Moment *shown;       /* the message that each is about, if any */
    int64_t quiet_until; /* the end of the last time in which something must not come */
} RunVerdicts;

/* With an `excuse`, the test case was not run: nothing fails, and its stimulus has that reason. */
RunVerdicts judge_run(TestRun *run, const char *excuse);
