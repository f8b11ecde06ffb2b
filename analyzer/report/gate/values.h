/* Tells whether a field that fails in the baseline too now fails with a worse value. */
#pragma once

#include "report/counters.h"
#include "result/result.h"

/* Of one field. It starts zeroed. */
typedef struct {
    uint64_t expected;          /* a hash: values can be compared only under the same rule */
    double farthest[2];         /* of its numbers from those expected, before and now */
    const char *before, *worse; /* an example of each; NULL if there is none */
    bool worse_in_words;        /* and in no other way, which redaction could feign */
} FieldValues;

/* A zeroed Values is empty. */
typedef struct {
    Counters shapes; /* of the baseline's values, keyed by field and shape */
    Buffer key;
} Values;

/* `index` tells the field from the others. */
void values_add_old(Values *values, FieldValues *field, size_t index, const Check *check);
void values_add_new(Values *values, FieldValues *field, size_t index, const Check *check);
void values_free(Values *values);
