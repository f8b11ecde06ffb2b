/* HTML from templates that escape whatever is put into them. */
#pragma once

#include <inttypes.h>

#include "base/buffer.h"

/* Like printf, with %s, %.*s, %u, %zu, PRIu64 and %%. Every string is escaped, and cut with a note
 * at HTML_TEXT_LENGTH; %.*s takes all of its bytes, NUL too, and a NULL %s is empty. */
__attribute__((format(printf, 2, 3))) void markup(Buffer *out, const char *template, ...);
/* The same escaping with no cut, for what the user wrote. */
void markup_whole(Buffer *out, const char *text);

/* A file of assets/. */
Slice markup_asset(const char *name);
/* Starts a page, up to its <body>. Its policy allows that style and that script, which may be
 * absent, and nothing else. */
void markup_begin(Buffer *out, const char *title, Slice style, Slice script);
void markup_end(Buffer *out, Slice script);
