/* Rewrites a line without what must differ between any two calls: identities, addresses, ports,
 * tags, branches, counters, keys and payload numbers. A `*` stands for what is left out. */
#pragma once

#include "base/buffer.h"

/* One value of a header, or with an empty name a Request-URI. */
void add_steady_value(Buffer *out, Slice name, Slice value);
/* `section` is the rest of the SDP from the line's m= line on, in which codecs are looked up. */
void add_steady_sdp(Buffer *out, Slice line, Slice section);
/* Whether `name` is one of the blank-separated `words`, in any letter case. */
bool is_one_of(Slice name, const char *words);
