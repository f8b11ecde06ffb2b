/* Tells an identifier by its shape. */
#pragma once

#include "report/redact/match.h"

/* What starts here and shows by its shape: an address, a long number, a long code. */
bool match_shape(Slice text, size_t at, Match *match);
/* Whether the word at `at` is a number that one of our sentences gives as a place or a count. */
bool is_count(Slice text, size_t at);
