/* Replaces what is not known to be safe in a line of SDP. */
#pragma once

#include "report/redact/scrubber.h"

/* The line is of the form x=... It works as those of scrubber.h do. */
void scrub_sdp_line(Scrubber *scrubber, Slice line, Buffer *out);
