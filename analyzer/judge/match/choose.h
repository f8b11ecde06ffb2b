/* Which procedure fits an episode. */
#pragma once

#include "judge/eval/evaluator.h"
#include "judge/match/kinds.h"

typedef struct {
    const Procedure *procedure; /* NULL if none fits */
    bool uncertain;
    const char *remark; /* why it is uncertain, or which is nearest; may be NULL */
    const char *misfit; /* why the procedure that the user named does not fit; may be NULL */
    bool first_binds;   /* although uncertain, the default rows of the first request can fail */
} Choice;

/* Both are about eval->episode. */
Choice choose_procedure(Evaluator *eval, const EpisodeKinds *kinds);
bool some_procedure_fits(Evaluator *eval, const EpisodeKinds *kinds);
