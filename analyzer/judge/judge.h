/* Turns a finished call into results. */
#pragma once

#include "result/result.h"
#include "rules/rule_set.h"
#include "session/call.h"

typedef struct {
    const char *name; /* one of rule_set_capabilities() */
    bool supported;
} Capability;

typedef struct {
    const Procedure *procedure; /* NULL to choose for each call */
    bool simulator;
    const Capability *capabilities;
    size_t capability_count;
    const char *const *profiles; /* of rule_set_profiles() */
    size_t profile_count;
    Address ue;            /* version 0 for every UE */
    bool only_differences; /* a step then lacks the checks that pass or are not made */
} JudgeOptions;

typedef struct Judge Judge;

/* Borrows the rules and options. Threads may share the judge. */
Judge *judge_new(const RuleSet *rules, const JudgeOptions *options);
void judge_free(Judge *judge);

typedef struct {
    Result *items;
    size_t count;
    /* Why there is no result, to be counted in a warning: "is no call, registration or SMS".
     * Static, and NULL if there is a result or the options left the call out. */
    const char *passed_over;
} Results;

/* The results point into the arena, the call and the rules. */
Results judge_call(const Judge *judge, const Call *call, Arena *arena);
