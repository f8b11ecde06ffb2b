/* Finds the body of a message among the lines that follow its headers. */
#pragma once

#include "input/log/line_list.h"

typedef struct {
    const LineList *lines;
    size_t first; /* the first line after the headers and the empty line */
    Slice type;   /* Content-Type; may be absent */
    bool has_length;
    size_t length; /* Content-Length */
} BodySearch;

typedef struct {
    size_t end;    /* the first line after the body */
    size_t slack;  /* bytes that the log may have lost without harm */
    bool closed;   /* its own syntax shows that the end is there */
    bool unclosed; /* a multipart body without its last boundary */
    bool doubtful; /* the line after it may be the rest of its last line */
} Body;

/* Whether the line begins a body, so that the empty line before it was lost. */
bool begins_body(Slice text);
/* Appends the body to `out`, which holds the headers and the empty line. */
Body log_body_take(const BodySearch *search, LineList *out);
