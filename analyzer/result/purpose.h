/* The verdict of one purpose of a test case, which follows from the steps that serve it. */
#pragma once

#include "result/result.h"

typedef struct {
    Verdict verdict;        /* pass, fail, inconclusive, or not applicable */
    Excuse excuse;          /* the least of its failed steps */
    const StepResult *step; /* the first one that has the deciding verdict; may be NULL */
} PurposeVerdict;

bool step_serves(const StepResult *step, const Purpose *purpose);
PurposeVerdict purpose_verdict(const Result *result, const Purpose *purpose);
