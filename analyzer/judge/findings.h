/* Applies the rules of findings to a leg. */
#pragma once

#include "judge/eval/evaluator.h"

enum { STATUS_CLASSES = 7 };

/* Most rules are ruled out by their first term, which is kept here so that they need not be read.
 */
typedef struct {
    const FindingRule *rule;
    uint16_t memo;
    uint8_t ruled_out_by; /* a Truth in that place of the message's memo */
} IndexedFinding;

typedef struct {
    IndexedFinding *items;
    size_t count;
} FindingRules;

/* The rules in force, by the messages that they are about. */
typedef struct {
    FindingRules of[2][STATUS_CLASSES][METHOD_COUNT]; /* first index: from_ue */
} FindingIndex;

void index_findings(FindingIndex *index, const EvalSettings *settings, Arena *arena);
/* The result has its steps, and all messages of the leg. */
void add_findings(const FindingIndex *index, Evaluator *eval, Result *result);
