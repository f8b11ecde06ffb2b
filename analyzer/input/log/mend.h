/* Copies the headers or the SDP of a draft, and deals with the stray lines among them: each is the
 * rest of the line before it, a line of the program's own, or a malformed line of the message. */
#pragma once

#include "input/log/line_list.h"

typedef enum { SECTION_HEADERS, SECTION_SDP } Section;

typedef struct {
    const LineList *lines;
    size_t first, end;
    Section section;
} Span;

/* Appends the span to `out`, which is not empty. If one treatment of the strays makes `out` exactly
 * `size` long, takes that and returns true; else goes by their looks. 0 is no size. */
bool mend(const Span *span, size_t size, LineList *out);
/* Whether a line may be the rest of the one before it. */
bool may_continue(Slice text);
