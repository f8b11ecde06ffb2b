/* Edits of the examples that reach the rows which the examples themselves do not. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *example;
    const char *script; /* see scenario.h */
    bool fails;         /* else the UE must still pass */
} Variant;

/* Ends with a NULL example. */
extern const Variant variants[];
