/* The error convention: a function that can fail returns false or NULL and fills an Error with
 * one line that names the file, the place and the cause. */
#pragma once

#include <stdbool.h>

typedef struct {
    char text[1024];
} Error;

/* Always returns false, so that `return error_set(...)` fails a function. */
__attribute__((format(printf, 2, 3))) bool error_set(Error *error, const char *format, ...);
