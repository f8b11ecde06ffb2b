/* Percent-encoding hides an identifier from the matchers, and stays wherever there is none. */
#pragma once

#include "base/buffer.h"

/* The text itself, or its decoded form in `decoded`. */
Slice percent_decode(Buffer *decoded, Slice text);
/* Takes off `rest` what `count` decoded characters were in it. */
Slice percent_take(Slice *rest, size_t count);
