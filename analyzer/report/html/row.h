/* A row of the HTML report's lists: a call with its holds and its release or, where the verdict
 * leads, one result. */
#pragma once

#include "report/html/entry.h"

/* A zeroed Row is empty. It copies what it needs of each result. */
typedef struct {
    uint64_t number; /* of its first result; 0 while it is empty */
    uint64_t call;   /* the call's number, if this is its first row */
    Health health;   /* of its call */
    size_t device;   /* the key of the filter's option */
    Detail detail;   /* of its first result */
    bool novel;
    size_t count, left_out; /* of its results */
    Buffer keys;            /* what the filter knows of each result */
    Buffer head, verdicts, foot, body;
} Row;

/* Whether one more result of the call is shown. If not, it is counted. */
bool row_has_room(Row *row, const Result *result);
/* Returns the bytes that it took. `procedure` is the key of the filter's option. */
size_t row_add(Row *row, Entry *entry, size_t procedure);
void row_write(Buffer *out, const Row *row);
void row_clear(Row *row);
void row_free(Row *row);
