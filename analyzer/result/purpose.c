/* Sums up the steps of a purpose. */
#include "result/purpose.h"

/* From the weakest: a step that the network gave no cause for counts only if none passed. */
typedef enum { NOT_ASKED, UNEXERCISED, PASSED, OPEN, FAILED } Weight;

bool step_serves(const StepResult *step, const Purpose *purpose)
{
    return step->purpose && strcmp(step->purpose, purpose->id) == 0;
}

static Weight weight_of(const StepResult *step)
{
    switch (step->verdict) {
    case VERDICT_FAIL:
        return FAILED;
    case VERDICT_PASS:
        return PASSED;
    case VERDICT_NOT_APPLICABLE:
        return step->unexercised ? UNEXERCISED : NOT_ASKED;
    default:
        return OPEN;
    }
}

PurposeVerdict purpose_verdict(const Result *result, const Purpose *purpose)
{
    static const Verdict verdicts[] = {
        [NOT_ASKED] = VERDICT_NOT_APPLICABLE,
        [UNEXERCISED] = VERDICT_INCONCLUSIVE,
        [PASSED] = VERDICT_PASS,
        [OPEN] = VERDICT_INCONCLUSIVE,
        [FAILED] = VERDICT_FAIL,
    };
    PurposeVerdict sum = {.verdict = VERDICT_NOT_APPLICABLE};
    for (size_t i = 0; i < result->step_count; i++) {
        const StepResult *step = &result->steps[i];
        if (!step_serves(step, purpose))
            continue;
        if (!sum.step || weight_of(step) > weight_of(sum.step))
            sum = (PurposeVerdict){verdicts[weight_of(step)], step->excuse, step};
        else if (step->verdict == VERDICT_FAIL && step->excuse < sum.excuse)
            sum.excuse = step->excuse;
    }
    return sum;
}
