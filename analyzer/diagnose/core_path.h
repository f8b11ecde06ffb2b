/* Follows a message over the other hops of a capture taken in the core. */
#pragma once

#include "diagnose/diagnosis.h"

/* Clauses that begin with "; ", or "" if the trace shows no other hop. */
const char *say_origin(const Diagnosis *diag, const LegMessage *message);
const char *say_last_hop(const Diagnosis *diag, const LegMessage *request);
