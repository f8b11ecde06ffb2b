/* What tells one call from another, and one judgement of it from another. */
#pragma once

#include "result/result.h"

/* Of the call that the result opens: its UE, and its messages with their frames and times. Neither
 * the file's name nor the verdict has a part in it. It is never 0. Saved results hold it where the
 * messages are left out or redacted, so it must stay the same from release to release. */
uint64_t call_fingerprint(const Result *result);
uint64_t fingerprint_with(uint64_t fingerprint, Slice text);

/* Of all the results of a call. A zeroed Judgement is of none. */
typedef struct {
    uint16_t failures; /* a hash of what fails */
    uint16_t rest;     /* and of the procedures and verdicts */
    uint8_t severity;  /* 0 passes, 1 is inconclusive, and each failed check adds one more */
    bool unhealthy;
} Judgement;

void judgement_add(Judgement *judgement, const Result *result);
bool judgement_same(Judgement a, Judgement b);
bool judgement_is_worse(Judgement a, Judgement than);
Verdict judgement_verdict(Judgement judgement);
