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
    const char *const *tests, *const *tolerances; /* as --test and --tolerance gave them */
    size_t test_count, tolerance_count;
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

/* A way in which the run is worse than its baseline, beside the fields that newly fail. */
typedef struct {
    const char *kind;    /* "rate", "value", "procedure", "outcome" or "inconclusive" */
    const char *subject; /* "C.44 step 2: audio EVS max-red"; it has no figure, so it can name */
    const char *text;    /* "fails in 5 of 5 results, before in 1 of 5" */
    bool doubtful;       /* of the kind "inconclusive": it gives exit status 3, and the others 1 */
} Regression;

typedef struct {
    const char *path;
    FieldChanges added;            /* fails now and did not before */
    FieldChanges fixed;            /* failed before; now passes and never fails */
    FieldChanges known;            /* fails in both */
    FieldChanges untested;         /* failed before; this run neither passes nor fails it */
    const Regression *regressions; /* they count only under FAIL_ON_REGRESSIONS */
    size_t regression_count;
} Comparison;

/* Results that do not pass and that --ue, --call-id or the like left out, now or when they were
 * saved. One that another merged file brings is not left out. */
typedef struct {
    const char *procedure; /* NULL if none fits */
    const char *device;    /* NULL if the UE gave none */
    bool others;           /* all past LEFT_OUT_LIMIT, of any procedure and device */
    uint64_t failed, inconclusive;
    /* The fingerprints of their calls, as far as the limit allows: those that fail, and the rest.
     */
    const uint64_t *calls[2];
    size_t call_counts[2];
} LeftOut;

typedef struct {
    const RunSettings *settings;
    size_t settings_count;
    InputSummary *const *inputs;
    size_t input_count;
    bool partial; /* interrupted */
    uint64_t passed, failed, inconclusive;
    uint64_t waived, known;        /* those of `failed` with EXCUSE_WAIVED and EXCUSE_KNOWN */
    uint64_t excused_doubts;       /* those of `inconclusive` with an excuse */
    uint64_t findings;             /* that are not waived */
    uint64_t health[HEALTH_COUNT]; /* of calls and registrations: hold and release do not count */
    unsigned fail_on;
    bool redacted;
    bool judged_twice; /* a call was, and the judgement that does not count has other failures */
    bool reduced;      /* a result comes from a file saved with --json-detail failures */
    const char *const *narrowing; /* each option that narrowed down: "--ue 192.0.2.10" */
    size_t narrowing_count;
    const LeftOut *left_out;
    size_t left_out_count;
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
