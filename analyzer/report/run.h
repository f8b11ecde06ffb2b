/* What is known of a whole run once its last result is in. */
#pragma once

#include "result/result.h"
#include "rules/rule_set.h"

enum { EXIT_PASS = 0, EXIT_FAIL = 1, EXIT_TROUBLE = 2, EXIT_INCONCLUSIVE = 3 };

/* What the exit status follows, as bits. */
enum {
    FAIL_ON_VERDICTS = 1,
    FAIL_ON_FINDINGS = 2,
    FAIL_ON_OUTCOME = 4,
    FAIL_ON_REGRESSIONS = 8,
};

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

/* One field of one step, in all the results where it failed. */
typedef struct {
    const char *procedure, *step, *field;
    uint64_t before, now; /* failures in the baseline and in this run */
} FieldChange;

typedef struct {
    const FieldChange *items;
    size_t count;
} FieldChanges;

typedef struct {
    const char *path;
    FieldChanges added;    /* fails now and did not before */
    FieldChanges fixed;    /* failed before; now passes and never fails */
    FieldChanges known;    /* fails in both */
    FieldChanges untested; /* failed before; this run neither passes nor fails it */
} Comparison;

typedef struct {
    const RunSettings *settings;
    size_t settings_count;
    InputSummary *const *inputs;
    size_t input_count;
    bool partial; /* interrupted */
    uint64_t passed, failed, inconclusive;
    uint64_t waived, known;        /* those of `failed` with EXCUSE_WAIVED and EXCUSE_KNOWN */
    uint64_t findings;             /* that are not waived */
    uint64_t health[HEALTH_COUNT]; /* of calls and registrations: hold and release do not count */
    unsigned fail_on;
    bool redacted;
    const Waiver *waivers; /* all of the file: used, unused and expired */
    size_t waiver_count;
    const Comparison *comparison; /* NULL without a baseline */
    const char *const *missing;   /* expected procedures that have no result */
    size_t missing_count;
    /* Sentences that every report shows beside the warnings of the inputs: an interruption,
     * expired and unused waivers, missing procedures, limits reached. */
    const char *const *notices;
    size_t notice_count;
    int exit_status;
} Run;
