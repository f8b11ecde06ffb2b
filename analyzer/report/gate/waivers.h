/* The waiver file: known deviations, which stay visible and do not fail the job. */
#pragma once

#include "base/arena.h"
#include "base/buffer.h"
#include "base/error.h"
#include "result/result.h"

enum { WAIVERS_SCHEMA = 1 };

/* A zeroed Waivers has none. Free it after a failure too. */
typedef struct {
    Waiver *items;
    size_t count;
    Arena arena;
} Waivers;

/* `today` is YYYY-MM-DD. */
bool waivers_load(Waivers *waivers, const char *path, const char *today, Error *error);
bool waivers_parse(Waivers *waivers, const char *name, Slice bytes, const char *today,
                   Error *error);
void waivers_free(Waivers *waivers);

/* Each returns the first valid waiver that matches, or NULL, and counts a use of all that do. */
const Waiver *waivers_use_for_check(Waivers *waivers, const Result *result, const StepResult *step,
                                    const Check *check);
/* `step` is inconclusive, or NULL for an inconclusive result that has no such step. */
const Waiver *waivers_use_for_doubt(Waivers *waivers, const Result *result, const StepResult *step);
const Waiver *waivers_use_for_finding(Waivers *waivers, const Result *result,
                                      const Finding *finding);

/* Appends a sentence if the waiver has expired, was never used, or has excused a doubt. */
void waivers_notice(const Waivers *waivers, size_t index, Buffer *out);
