/* What is known of a whole run once its last result is in. */
#pragma once

#include "judge/judge.h"

/* How results were obtained. Merged results can hold several of these. */
typedef struct {
    const char *tool_version;
    const char *rules_version;
    bool simulator;
    const Capability *capabilities;
    size_t capability_count;
    const char *const *profiles;
    size_t profile_count;
    const RuleFileInfo *rule_files;
    size_t rule_file_count;
} RunSettings;

typedef struct {
    const RunSettings *settings;
    size_t settings_count;
    InputSummary *const *inputs;
    size_t input_count;
    bool partial; /* interrupted */
    uint64_t passed, failed, inconclusive;
    int exit_status;
} Run;
