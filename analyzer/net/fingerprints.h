/* The latest messages of a stream in brief, to tell a repeat from a new message in its place. */
#pragma once

#include "base/slice.h"

enum { FINGERPRINT_SIZE = 160 /* reaches the branch of the first Via */, FINGERPRINT_COUNT = 8 };

typedef struct {
    uint32_t start, longer_start, whole; /* hashes */
    uint32_t length;
} Fingerprint;

/* A zeroed one is empty. */
typedef struct {
    Fingerprint latest[FINGERPRINT_COUNT];
    uint32_t count; /* of all that were added */
} Fingerprints;

void fingerprints_add(Fingerprints *prints, Slice message);
/* Whether a segment may start with one of the messages. */
bool fingerprints_match(const Fingerprints *prints, Slice segment);
