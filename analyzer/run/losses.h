/* Decides which losses of a capture a result accounts for. Any other leaves its input incomplete.
 */
#pragma once

#include "base/table.h"
#include "judge/judge.h"

/* The places of the losses that are accounted for, in one trace. A zeroed one is empty. */
typedef struct {
    Table places;
    Arena arena;
} AccountedLosses;

/* `results` is NULL if calls are not judged. */
void losses_note_call(AccountedLosses *accounted, const Call *call, const Results *results);
/* Comes after the last call of a trace, and empties `accounted`. */
void losses_settle(AccountedLosses *accounted, InputSummary *const *inputs, size_t count);
