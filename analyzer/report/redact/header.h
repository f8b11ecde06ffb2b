/* Replaces what is not known to be safe in a start line or a header. */
#pragma once

#include "report/redact/scrubber.h"

/* They work as those of scrubber.h do. */
void scrub_start_line(Scrubber *scrubber, Slice line, Buffer *out);
/* `header` has its folded lines, and a colon. */
void scrub_header(Scrubber *scrubber, Slice header, Buffer *out);
void scrub_uri(Scrubber *scrubber, Slice uri, Buffer *out);
void scrub_call_id(Scrubber *scrubber, Slice call_id, Buffer *out);
/* A make and version stay. */
void scrub_device(Scrubber *scrubber, Slice device, Buffer *out);
/* A User-Agent or Server: that of a node may name its host or its operator. */
void scrub_agent(Scrubber *scrubber, Slice agent, Buffer *out);

/* These long numbers identify nobody, and explain verdicts. `name` is a header or a field. */
bool is_sequence_number(Slice name, Slice value);
