/* The phrases that head a call. They hold text from the trace, so the caller escapes them. */
#pragma once

#include "base/buffer.h"
#include "result/result.h"

/* "2026-01-31 15:42:28", in UTC; nothing if the trace does not show it. */
void describe_clock(Buffer *out, const Result *result);
/* "+15550100 -> +15550199", with `arrow` between them; only one if a registration has both alike.
 */
void describe_parties(Buffer *out, const Result *result, const char *arrow);
/* "VoNR, outgoing", "VoLTE, registration". */
void describe_service(Buffer *out, const Result *result);
