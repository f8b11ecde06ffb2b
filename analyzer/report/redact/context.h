/* Tells an identifier by what stands around it. */
#pragma once

#include "report/redact/match.h"

/* What a word, a quote or a plus announces: a URI's user or host, a display name. */
bool match_context(Slice text, size_t at, Match *match);
/* The value after the equals sign at `at`, unless its parameter is public or, without
 * `unknown_too`, unknown. */
bool match_parameter(Slice text, size_t at, bool unknown_too, Match *match);
/* All of a URL after its scheme, whose colon is at `at`. */
bool match_url(Slice text, size_t at, Match *match);
