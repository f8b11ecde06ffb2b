/* Writes JSON straight into a buffer: a tree for each result would cost more than judging it.
 * Commas come by themselves, from the last character written. */
#pragma once

#include "base/buffer.h"
#include "report/run.h"

void put_key(Buffer *out, const char *key);
/* Starts a line, so that files can be read and compared by line. */
void put_line(Buffer *out);
/* Opens an object or array: as a member, or with a NULL key as an item on a line of its own. */
void put_open(Buffer *out, const char *key, char bracket);

/* Absent text is null. Text that is not UTF-8 is given exactly in a second member, KEY_hex. */
void put_slice(Buffer *out, const char *key, Slice text);
void put_string(Buffer *out, const char *key, const char *text);
void put_strings(Buffer *out, const char *key, const char *const *texts, size_t count);
void put_number(Buffer *out, const char *key, uint64_t number);
void put_bool(Buffer *out, const char *key, bool value);
void put_null(Buffer *out, const char *key);
/* A frame or line, of which 0 is none. */
void put_place(Buffer *out, const char *key, uint64_t number);
void put_seconds(Buffer *out, const char *key, int64_t nanoseconds);
/* A string, because tools that read numbers as doubles would round the nanoseconds away. */
void put_time(Buffer *out, const char *key, int64_t time);
/* With a NULL key, as an item. */
void put_fingerprint(Buffer *out, const char *key, uint64_t fingerprint);
void put_endpoint(Buffer *out, const char *key, const Endpoint *endpoint);
/* The member "inputs". */
void put_inputs(Buffer *out, const Run *run);
