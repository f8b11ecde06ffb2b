/* A transfer by REFER (RFC 3515, 5589), and a call that replaces another (RFC 3891). */
#pragma once

#include "diagnose/diagnosis.h"

/* A transfer that failed impairs the call, unless something else broke it. */
void tell_transfers(Diagnosis *diag);
/* Whether it is a NOTIFY of the refer event. */
bool reports_on_transfer(const LegMessage *message);
