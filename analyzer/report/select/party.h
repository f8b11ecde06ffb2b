/* The parties of a call: their short names, and finding one however it is typed. */
#pragma once

#include "result/result.h"

/* "+15551234" or "alice" of a URI; the whole of one that has no user. */
Slice uri_short_name(Slice uri);
/* The short names of From and To, with the phone's number in the place of its IMSI. */
Slice result_caller(const Result *result);
Slice result_callee(const Result *result);
/* `typed` is a number with any separators and prefix, an IMSI, a SIP user or a URI. */
bool result_has_party(const Result *result, Slice typed);
