/* What earlier releases called a step or a field, since waivers and baselines go on naming it so.
 */
#pragma once

#include "result/result.h"

typedef struct {
    const char *procedure; /* "" if none fits */
    Slice step;            /* absent if that procedure has no such step */
} StepName;

static inline size_t name_count(const Result *result)
{
    return 1 + (result->procedure ? result->procedure->replaces_count : 0);
}

/* Name 0 is the result's own; the others are in the procedures that it replaces. */
StepName step_name(const Result *result, Slice step, size_t index);
/* The field of release 1.0.0 that this one was split from, or NULL. */
const char *older_field(const char *field);
