/* The part of a report that waits for the end of the run: in memory while it is small, then in an
 * unlinked file under $TMPDIR. A zeroed Spool is empty. */
#pragma once

#include <stdio.h>

#include "base/buffer.h"
#include "base/error.h"

typedef struct {
    Buffer text; /* append here, then call spool_settle() */
    FILE *file;
    int failure; /* errno of the first failed write */
} Spool;

/* Moves `text` to the file once it is large. Call it after each result. */
void spool_settle(Spool *spool);
/* Writes all that was appended. Fails if the temporary file did; the caller checks `out`. */
bool spool_copy(Spool *spool, FILE *out, Error *error);
/* The same through `take`, which gets blocks of any length. */
bool spool_replay(Spool *spool, void (*take)(void *context, Slice block), void *context,
                  Error *error);
void spool_free(Spool *spool);

static inline bool spool_is_empty(const Spool *spool)
{
    return !spool->text.length && !spool->file && !spool->failure;
}

/* Writes the buffer and empties it. */
void buffer_drain(Buffer *buffer, FILE *out);
