/* What the user tells the judge. */
#pragma once

#include "result/result.h"
#include "rules/rule_set.h"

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
