/* The way in for commands: results go in, every report asked for comes out, and so does the exit
 * status. Call it from one thread at a time, with results in the order they are to be reported. */
#pragma once

#include <stdatomic.h>

#include "base/error.h"
#include "report/select/selector.h"
#include "report/summary/summary.h"

typedef enum {
    VIEW_REPORT, /* check and report */
    VIEW_LIST,
    VIEW_SUMMARY,
    VIEW_SHOW,
    VIEW_CERTIFICATION,
} View;

/* Borrowed until the reports are finished. A path is NULL if unwanted; "-" is standard output. */
typedef struct {
    View view;
    /* Where the view goes. NULL is standard output, unless another report goes there. */
    const char *output;
    TableFormat format; /* of the list and the summary */
    Grouping grouping;  /* of the summary */
    bool verbose;
    bool colour;
    unsigned width;       /* of the terminal; 0 if there is none */
    bool warnings_beside; /* standard error goes where standard output does */

    const char *json, *junit, *html, *markdown;
    const char *write_waivers;
    bool junit_fields;  /* --junit-detail fields */
    bool json_failures; /* --json-detail failures */

    const char *waivers, *baseline;
    const char *const *expected; /* procedure ids, in any letter case */
    size_t expected_count;
    unsigned fail_on; /* FAIL_ON_ bits; 0 is FAIL_ON_VERDICTS */
    Filter filter;
    bool redact;
    const char *campaign;
    const char *const *rule_paths; /* the user's rules, whose ids a campaign may name */
    size_t rule_path_count;
    const char *date; /* YYYY-MM-DD, checked here; if NULL, waivers expire by the clock */

    /* Every file that the command reads, rules and keys too: no report may replace one. */
    const char *const *input_paths;
    size_t input_path_count;

    /* Gets each line for standard error, redacted and safe for a terminal, without a line end:
     * the errors and warnings of inputs ("PATH: cause"), and the run's notices. May be NULL. */
    void (*warn)(void *context, const char *line);
    void *warn_context;
} ReportOptions;

typedef struct Reports Reports;

/* Loads waivers, baseline and campaign, and makes sure that every output can be written. */
Reports *reports_open(const ReportOptions *options, Error *error);
/* Whether InputSummary.sha256 and RunSettings.rule_files will be read. */
bool reports_need_hashes(const Reports *reports);
/* Whether the checks that pass or are not made will be read. */
bool reports_need_all_checks(const Reports *reports);

/* These three borrow their argument for the call only. */
void reports_add_settings(Reports *reports, const RunSettings *settings);
bool reports_add_result(Reports *reports, const Result *result);     /* false if left out */
void reports_add_input(Reports *reports, const InputSummary *input); /* after input_finish() */
/* Adds the settings, results and inputs of saved JSON reports, and no result may be added beside
 * them. "-" is standard input. A file that cannot be read becomes an unreadable input, as a capture
 * would. It ends early at `stop`, which may be NULL. */
void reports_merge(Reports *reports, const char *const *paths, size_t count,
                   const atomic_bool *stop);
/* True once a write has failed, so that a long run can stop early and call reports_finish(). */
bool reports_broken(const Reports *reports);

/* Writes the reports, frees `reports` and gives the exit status. If it fails, the status is
 * EXIT_TROUBLE and existing files are as they were. `partial` marks an interrupted run.
 * `list`, `summary` and `show` give EXIT_PASS whatever the verdicts are. */
bool reports_finish(Reports *reports, bool partial, int *exit_status, Error *error);
/* Frees `reports` and writes nothing. */
void reports_abandon(Reports *reports);
