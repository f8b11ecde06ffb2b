/* The SHA-256 of an input before its turn: a run learns it only after the input's results. */
#pragma once

#include "report/counters.h"

/* A zeroed CaptureHashes is empty. */
typedef struct {
    Counters known; /* `label` is the hash, or NULL */
    Buffer key;
} CaptureHashes;

/* Reads the trace once more, or else the file `saved` that holds its results. NULL if that cannot
 * be done, as with a pipe. */
const char *capture_hash(CaptureHashes *hashes, const char *saved, const char *input);
void capture_hashes_free(CaptureHashes *hashes);

/* Whether it is a file on a disk, which gives the same bytes when it is read again. */
bool is_regular_file(const char *path);
