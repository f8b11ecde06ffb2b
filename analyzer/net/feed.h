/* The bytes that a framer has before it, and the two moves that its steps are made of. */
#pragma once

#include "net/framer.h"

/* One call of framer_feed(). Each step takes bytes off `rest` or changes the mode and returns
 * true, or returns false to wait for more. */
typedef struct {
    Decoder *decoder;
    const SoughtProtocol *sought;
    Framer *framer;
    Slice rest;
    size_t fresh; /* how many bytes at the end came with this segment */
    Stamp earlier, latest;
} Feed;

/* Takes a message off the front. It belongs to the segment that brought its last byte. */
Bytes feed_take(Feed *feed, size_t length);
/* Changes the mode, and reports what was skipped to get there. Always returns true. */
bool feed_enter(Feed *feed, FramerMode mode);
