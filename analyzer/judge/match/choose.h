/* Which procedure fits an episode. */
#pragma once

#include "judge/eval/evaluator.h"

typedef struct {
    const Procedure *procedure; /* NULL if none fits */
    bool uncertain;
    const char *remark; /* why it is uncertain, or which is nearest; may be NULL */
} Choice;

/* For eval->episode. */
Choice choose_procedure(Evaluator *eval);
/* Whether one of that kind can begin with the request. Overwrites eval->episode. */
bool some_procedure_fits(Evaluator *eval, ResultKind kind, LegMessage *anchor);
