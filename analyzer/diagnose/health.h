/* Whether an episode worked, in one word and in the opening of a sentence. */
#pragma once

#include "diagnose/diagnosis.h"

/* Once the cause is final. */
Health health_of(const Diagnosis *diag);
/* What goes before the evidence of a cause: "the call dropped: ", "registered, but ". */
const char *say_health(const Diagnosis *diag);
