/* Files compiled into the program by embed.py. */
#pragma once

#include "base/slice.h"

/* An array of these ends with a NULL name. */
typedef struct {
    const char *name; /* from the folder that the files share */
    Slice bytes;      /* followed by a NUL */
} EmbeddedFile;
