/* The records of many files as one sequence, merged by time. A file is open only while its records
 * are due, so that a ring buffer of thousands of files needs no more memory than one. */
#pragma once

#include "input/record.h"

typedef struct Join Join;

Join *join_new(const ReadOptions *options);
/* Add every file before asking for the first record. */
void join_add(Join *join, const char *path, bool in_folder);
bool join_next(Join *join, Record *record);
/* After the last record: a summary for each file and member, which are the caller's to free. */
InputSummary *const *join_inputs(const Join *join, size_t *count);
void join_free(Join *join);
