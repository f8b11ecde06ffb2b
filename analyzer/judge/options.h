/* What the user tells the judge. */
#pragma once

#include "result/result.h"
#include "rules/rule_set.h"

typedef struct {
    const char *name; /* one of rule_set_tolerances() */
    int64_t time;
} ToleranceSetting;

typedef struct {
    const Procedure *procedure; /* NULL to choose for each call */
    const Capability *capabilities;
    size_t capability_count;
    const char *const *profiles; /* of rule_set_profiles() */
    size_t profile_count;
    const Procedure *const *tests; /* with any, they are judged and nothing else */
    size_t test_count;
    const ToleranceSetting *tolerances;
    size_t tolerance_count;
    Address ue; /* counts as a UE where the trace does not show one; version 0 for none */
    bool simulator;
    bool all_tests;        /* they were not named, so nobody vouches for their premises */
    bool only_differences; /* a step then lacks the checks that pass or are not made */
} JudgeOptions;
