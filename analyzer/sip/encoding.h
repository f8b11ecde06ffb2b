/* Undoes the encodings of a body: its compression, and the character set of XML. */
#pragma once

#include "base/arena.h"

typedef enum { INFLATE_DONE, INFLATE_BROKEN, INFLATE_TOO_LARGE } InflateResult;

/* Replaces gzip or zlib data by what it holds, if that is no more than `limit` bytes. */
InflateResult sip_inflate(Arena *arena, Slice *body, size_t limit);
/* The document in UTF-8. Its encoding is told by its first bytes, else by `charset` of its
 * Content-Type, else by its declaration (RFC 7303 3). It stays as it is if that does not fit. */
Slice sip_xml_in_utf8(Arena *arena, Slice xml, Slice charset);
