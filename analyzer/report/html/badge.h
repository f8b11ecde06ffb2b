/* Health and verdicts as words, which the style sheet gives a sign and a colour. */
#pragma once

#include "base/buffer.h"
#include "result/result.h"

/* "fail", "not-checked"; for an excused failure "waived" or "known". */
const char *verdict_class(Verdict verdict, Excuse excuse);
const char *health_class(Health health);
/* "fail", "fail, waived". */
void badge_verdict(Buffer *out, Verdict verdict, Excuse excuse);
/* The same, and "new" after a failure that a baseline lacks. */
void badge_judgement(Buffer *out, const Result *result, Verdict verdict, Excuse excuse);
void badge_health(Buffer *out, Health health);
