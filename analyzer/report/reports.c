/* The way in for commands. */
#include "report/reports.h"

#include <stdlib.h>
#include <time.h>

#include "base/memory.h"
#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/gate/gate.h"
#include "report/limits.h"
#include "report/redact/redact.h"
#include "report/saved/saved.h"
#include "report/targets.h"

enum { DATE_SIZE = sizeof("2000-01-01") };

struct Reports {
    ReportOptions options;
    char today[DATE_SIZE];
    Selector selector;
    Gate *gate;
    Redactor *redactor; /* NULL without --redact */
    Targets targets;
    Record record;
    size_t result_count;
    size_t saved_count, redacted_count; /* of saved files */
    bool partial, excuses_dropped, settings_refused;
};

static bool find_today(const char *given, char today[DATE_SIZE], Error *error)
{
    if (given) {
        snprintf(today, DATE_SIZE, "%s", given);
        return date_is_valid(slice_of(given)) ||
               error_set(error, "the date \"%s\" is no day written as YYYY-MM-DD", given);
    }
    uint64_t seconds = 0;
    if (!slice_to_u64(slice_of(getenv("SOURCE_DATE_EPOCH")), &seconds) ||
        seconds > TIME_LIMIT / SECOND)
        seconds = (uint64_t)time(NULL);
    time_t now = (time_t)seconds;
    struct tm parts;
    strftime(today, DATE_SIZE, "%Y-%m-%d", gmtime_r(&now, &parts));
    return true;
}

Reports *reports_open(const ReportOptions *options, Error *error)
{
    Reports *reports = memory_zeroed(1, sizeof(*reports));
    reports->options = *options;
    reports->options.fail_on = options->fail_on ? options->fail_on : FAIL_ON_VERDICTS;
    reports->selector.filter = &reports->options.filter;
    reports->redactor = options->redact ? redactor_new() : NULL;
    if (find_today(options->date, reports->today, error))
        reports->gate = gate_open(&reports->options, reports->today, error);
    if (reports->gate && targets_open(&reports->targets, &reports->options, reports->today, error))
        return reports;
    reports_abandon(reports);
    return NULL;
}

bool reports_need_hashes(const Reports *reports)
{
    const ReportOptions *options = &reports->options;
    return options->json || options->html || options->view == VIEW_CERTIFICATION ||
           options->format == TABLE_JSON;
}

bool reports_need_all_checks(const Reports *reports)
{
    const ReportOptions *options = &reports->options;
    /* Pseudonyms are numbered in the order of the checks, whichever reports are written. */
    return reports_need_hashes(reports) || options->view == VIEW_SHOW || options->verbose ||
           options->junit_fields || options->baseline || options->redact;
}

void reports_add_settings(Reports *reports, const RunSettings *settings)
{
    reports->settings_refused |= !record_settings(&reports->record, settings);
}

bool reports_add_result(Reports *reports, const Result *result)
{
    Result numbered = *result;
    if (!selector_take(&reports->selector, &numbered))
        return false;
    reports->result_count++;
    result = gate_add(reports->gate, &numbered);
    if (reports->redactor)
        result = redact_result(reports->redactor, result);
    targets_add(&reports->targets, result);
    return true;
}

static void warn(void *context, ProblemKind kind, Slice sentence)
{
    (void)kind;
    const ReportOptions *options = &((Reports *)context)->options;
    Buffer line = {0};
    escape_terminal(&line, sentence);
    if (options->warn)
        options->warn(options->warn_context, line.data);
    buffer_free(&line);
}

void reports_add_input(Reports *reports, const InputSummary *input)
{
    record_input(&reports->record, input);
    /* Pseudonyms are not settled before the first result, so redacted warnings wait. */
    if (!reports->redactor)
        describe_input(input, warn, reports);
}

static void take_result(void *reports, const Result *result)
{
    reports_add_result(reports, result);
}

static void take_input(void *reports, const InputSummary *input)
{
    reports_add_input(reports, input);
}

static void take_settings(void *reports, const RunSettings *settings)
{
    reports_add_settings(reports, settings);
}

void reports_add_saved(Reports *reports, const char *path)
{
    SavedSink sink = {reports, take_result, take_input, take_settings};
    SavedFlags flags = {0};
    Error error;
    reports->settings_refused = false;
    if (!saved_read(path, &sink, &flags, &error) ||
        (reports->settings_refused &&
         !error_set(&error, "more than the limit of %d different settings", SETTINGS_LIMIT)))
        reports_add_input(reports, &(InputSummary){.path = path, .error = error.text});
    reports->saved_count++;
    reports->redacted_count += flags.redacted;
    reports->partial |= flags.partial;
    reports->excuses_dropped |= flags.excused && reports->result_count;
}

bool reports_broken(const Reports *reports)
{
    return reports->targets.broken != NULL;
}

static size_t count_unreadable(const Record *record)
{
    size_t count = 0;
    for (size_t i = 0; i < record->input_count; i++)
        count += input_is_unreadable(record->inputs[i]);
    return count;
}

static void add_notices(Reports *reports)
{
    Record *record = &reports->record;
    if (reports->partial)
        record_notice(record, SLICE("the run was interrupted, so this report is partial"));
    if (reports->selector.timeless)
        record_notice(record, SLICE("calls whose time or date the trace does not show are left "
                                    "out by --since and --until"));
    if (!reports->result_count && reports->selector.calls)
        record_notice(record, SLICE("no call is of those asked for; `sipverdict list` shows "
                                    "the calls there are"));
    else if (!reports->result_count && !count_unreadable(record))
        record_notice(record, SLICE("nothing was judged: no call, registration or SMS was found"));
    if (reports->redacted_count && reports->saved_count > 1)
        record_notice(record, SLICE("results that were redacted apart do not share pseudonyms"));
    if (reports->excuses_dropped && !reports->options.waivers && !reports->options.baseline)
        warn(reports, PROBLEM_WARNING,
             SLICE("the results were saved with --waivers or --baseline, which apply only if "
                   "given again"));
}

static void redact_inputs(Reports *reports)
{
    Record *record = &reports->record;
    for (size_t i = 0; i < record->input_count; i++) {
        redact_input(reports->redactor, record->inputs[i], &record->arena);
        describe_input(record->inputs[i], warn, reports);
    }
}

bool reports_finish(Reports *reports, bool partial, int *exit_status, Error *error)
{
    Record *record = &reports->record;
    reports->partial |= partial;
    if (reports->redactor)
        redact_inputs(reports);
    add_notices(reports);
    Run run = gate_finish(reports->gate, record, reports->partial);
    run.redacted = reports->redactor ||
                   (reports->saved_count && reports->redacted_count == reports->saved_count);
    Comparison comparison;
    if (reports->redactor && run.comparison) {
        comparison = *run.comparison;
        comparison.path = redact_string(reports->redactor, comparison.path, &record->arena);
        run.comparison = &comparison;
    }
    for (size_t i = 0; i < run.notice_count; i++)
        warn(reports, PROBLEM_WARNING, slice_of(run.notices[i]));
    bool nothing_read = !reports->result_count && record->input_count &&
                        count_unreadable(record) == record->input_count;
    bool written = targets_finish(&reports->targets, &run, !nothing_read, error);
    *exit_status = written ? run.exit_status : EXIT_TROUBLE;
    reports_abandon(reports);
    return written;
}

void reports_abandon(Reports *reports)
{
    if (!reports)
        return;
    targets_free(&reports->targets);
    selector_free(&reports->selector);
    gate_free(reports->gate);
    redactor_free(reports->redactor);
    record_free(&reports->record);
    free(reports);
}
