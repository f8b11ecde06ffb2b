/* The result of one run of a test case. */
#pragma once

#include "judge/testcase/verdicts.h"

/* It has no outcome yet. */
Result result_of_run(const TestRun *run, const RunVerdicts *verdicts);
