/* How a call, registration or SMS went, whatever its verdict: who broke it, where, and why. */
#pragma once

#include "result/result.h"
#include "session/leg.h"

/* The part of a leg that one result is about. */
typedef struct {
    ResultKind kind;
    /* The request that begins it (after retries, the last attempt); NULL if the trace lacks it. */
    LegMessage *anchor;
    size_t first, end; /* indices into the leg; a call's set-up spans the whole leg */
} Episode;

/* Fills result->outcome. The result has its steps and verdict already, so a failed step can be
 * named as the cause; it may have no procedure and no UE. */
void outcome_explain(const Leg *leg, const Episode *episode, Result *result, Arena *arena);
