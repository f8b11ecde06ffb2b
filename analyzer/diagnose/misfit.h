/* Requests that are rightly refused, because they are malformed or do not fit their dialog. */
#pragma once

#include "diagnose/diagnosis.h"

/* Blames the sender of the request, if that is why the response refuses it. */
bool explain_misfit(Diagnosis *diag, const LegMessage *response);
/* Whether the trace shows that the request had the tags of an answered or early dialog. */
bool fits_its_dialog(const Diagnosis *diag, const LegMessage *request);
