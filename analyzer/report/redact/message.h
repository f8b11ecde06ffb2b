/* Replaces what is not known to be safe in one SIP message. */
#pragma once

#include "report/redact/scrubber.h"

/* It works as those of scrubber.h do. Each line of a body that it cannot read is WITHHELD. */
void scrub_message(Scrubber *scrubber, Slice message, Buffer *out);
