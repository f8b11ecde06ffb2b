/* A file that is written whole or not at all. Devices, pipes and standard output are written as
 * they are; a symbolic link stays, and its target is replaced. A name that ends in .gz or .zst
 * asks for that compression. */
#pragma once

#include <stdio.h>

#include "base/error.h"

typedef struct Output Output;

/* "-" is standard output. Refuses a path that is one of `inputs`, under any name. */
Output *output_open(const char *path, const char *const *inputs, size_t input_count, Error *error);
FILE *output_stream(const Output *output);
/* Whether committing would replace an existing file. */
bool output_replaces(const Output *output);
/* Whether both would end up in one file. */
bool output_same(const Output *a, const Output *b);
/* Whether a write has failed. Ask right after writing, while errno still has the cause. */
bool output_failed(Output *output);
/* Ends the writing. Reports a full disk or closed pipe (ignore SIGPIPE), with nothing replaced. */
bool output_flush(Output *output, Error *error);
/* Flushes, puts the file in its place and frees `output`, also on failure. */
bool output_commit(Output *output, Error *error);
/* Frees `output`, which may be NULL, and leaves an existing file as it was. */
void output_abandon(Output *output);
