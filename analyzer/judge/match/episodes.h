/* Finds the episodes of a leg. */
#pragma once

#include "judge/eval/evaluator.h"
#include "judge/match/kinds.h"

typedef struct {
    Episode *items;
    size_t count;
    bool over_limit;
} Episodes;

/* Overwrites eval->episode. */
Episodes find_episodes(Evaluator *eval, const EpisodeKinds *kinds);
