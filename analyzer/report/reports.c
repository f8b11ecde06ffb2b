/* The way in for commands. */
#include "report/reports.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/gate/gate.h"
#include "report/limits.h"
#include "report/merge/capture_hash.h"
#include "report/merge/fingerprint.h"
#include "report/redact/redact.h"
#include "report/saved/saved.h"
#include "report/select/left_out.h"
#include "report/targets.h"

enum { DATE_SIZE = sizeof("2000-01-01") };

/* What results go into. A merge makes it anew if it has taken a judgement that does not count. */
typedef struct {
    Selector selector;
    Omissions omissions;
    uint64_t fingerprint; /* of the call that is being left out */
    Gate *gate;
    Redactor *redactor; /* NULL without --redact */
    Targets targets;
    size_t result_count;
    size_t saved_count, redacted_count; /* of saved files */
} Draft;

struct Reports {
    ReportOptions options;
    char today[DATE_SIZE];
    Ledger *ledger;
    Record record;
    Draft draft;
    bool rehearsing; /* results go no further than the ledger */
    bool partial, excuses_dropped, settings_refused;
    bool failed;
    Error failure;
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

static bool open_draft(Reports *reports, Error *error)
{
    const ReportOptions *options = &reports->options;
    Draft *draft = &reports->draft;
    *draft = (Draft){.selector.filter = &options->filter};
    for (size_t i = 0; i < options->filter.option_count; i++)
        omissions_add_option(&draft->omissions, options->filter.options[i]);
    draft->redactor = options->redact ? redactor_new() : NULL;
    draft->gate = gate_open(options, reports->today, error);
    return draft->gate && targets_open(&draft->targets, options, reports->today, error);
}

static void free_draft(Draft *draft)
{
    targets_free(&draft->targets);
    selector_free(&draft->selector);
    omissions_free(&draft->omissions);
    gate_free(draft->gate);
    redactor_free(draft->redactor);
}

Reports *reports_open(const ReportOptions *options, Error *error)
{
    Reports *reports = memory_zeroed(1, sizeof(*reports));
    reports->options = *options;
    reports->options.fail_on = options->fail_on ? options->fail_on : FAIL_ON_VERDICTS;
    reports->ledger = ledger_new();
    if (find_today(options->date, reports->today, error) && open_draft(reports, error))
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
    return (options->json && !options->json_failures) || options->html ||
           options->view == VIEW_CERTIFICATION || options->format == TABLE_JSON ||
           options->view == VIEW_SHOW || options->verbose || options->junit_fields ||
           options->baseline || options->redact;
}

void reports_add_settings(Reports *reports, const RunSettings *settings)
{
    reports->settings_refused |= !record_settings(&reports->record, settings);
}

static void leave_out(Draft *draft, const Result *result)
{
    if (!result->continues)
        draft->fingerprint = call_fingerprint(result);
    omissions_add_result(&draft->omissions, result, draft->fingerprint);
}

/* One capture alone cannot repeat a call, and a long one is spared the memory. */
static bool is_of_lone_capture(const Reports *reports, const Result *result)
{
    const ReportOptions *options = &reports->options;
    return options->input_path_count == 1 && !reports->draft.saved_count &&
           strcmp(result->input, options->input_paths[0]) == 0;
}

bool reports_add_result(Reports *reports, const Result *result)
{
    Draft *draft = &reports->draft;
    if ((!is_of_lone_capture(reports, result) && !ledger_take(reports->ledger, result)) ||
        reports->rehearsing)
        return false;
    Result numbered = *result;
    if (!selector_take(&draft->selector, &numbered)) {
        leave_out(draft, &numbered);
        return false;
    }
    ledger_mark_reported(reports->ledger);
    draft->result_count++;
    if (draft->redactor && reports->options.json && !numbered.continues)
        numbered.fingerprint = call_fingerprint(result);
    result = gate_add(draft->gate, &numbered);
    if (draft->redactor)
        result = redact_result(draft->redactor, result);
    targets_add(&draft->targets, result);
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

static void note_input(void *context, const InputSummary *input)
{
    Reports *reports = context;
    /* Pseudonyms are not settled before the first result, so redacted warnings wait. */
    if (record_input(&reports->record, input) && !reports->options.redact)
        describe_input(input, warn, reports);
}

void reports_add_input(Reports *reports, const InputSummary *input)
{
    ledger_turn_to(reports->ledger, NULL);
    note_input(reports, input);
}

static void take_result(void *reports, const Result *result)
{
    reports_add_result(reports, result);
}

static void take_settings(void *reports, const RunSettings *settings)
{
    reports_add_settings(reports, settings);
}

static void take_narrowing(void *reports, const char *option)
{
    omissions_add_option(&((Reports *)reports)->draft.omissions, option);
}

static void take_left_out(void *reports, const LeftOut *row)
{
    omissions_add_row(&((Reports *)reports)->draft.omissions, row);
}

static bool check_saved(const Reports *reports, bool last_time, Error *error)
{
    if (reports->settings_refused)
        return error_set(error, "more than the limit of %d different settings", SETTINGS_LIMIT);
    return !last_time || !ledger_regrets(reports->ledger) ||
           error_set(error, "a call is judged worse than before, so all must be read again, which "
                            "a pipe does not allow; give the results as files");
}

static void add_saved(Reports *reports, const char *path, bool last_time)
{
    SavedSink sink = {reports,       take_result,    note_input,
                      take_settings, take_narrowing, take_left_out};
    SavedFlags flags = {0};
    Error error;
    bool regretted = ledger_regrets(reports->ledger);
    reports->settings_refused = false;
    reports->draft.saved_count++;
    ledger_turn_to(reports->ledger, path);
    bool read = saved_read(path, &sink, &flags, &error);
    ledger_turn_to(reports->ledger, NULL);
    if (!read || !check_saved(reports, last_time && !regretted, &error))
        note_input(reports, &(InputSummary){.path = path, .error = error.text});
    Buffer cut = {0};
    if (saved_describe_cut_out(&cut, &flags))
        note_input(reports, &(InputSummary){.path = path,
                                            .format = "saved results",
                                            .incomplete = cut.data,
                                            .warnings = (const char *[]){cut.data},
                                            .warning_count = 1});
    buffer_free(&cut);
    reports->draft.redacted_count += flags.redacted;
    reports->partial |= flags.partial;
    reports->excuses_dropped |= flags.excused && reports->draft.result_count;
}

/* A stream cannot be read twice, and JSON that went to one cannot be taken back. */
static bool draft_can_be_made_anew(const ReportOptions *options)
{
    const char *paths[] = {options->json,     options->baseline, options->waivers,
                           options->campaign, options->output,   options->junit,
                           options->html,     options->markdown, options->write_waivers};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i] && !is_regular_file(paths[i]) &&
            (strcmp(paths[i], "-") == 0 ? i < 2 : access(paths[i], F_OK) == 0))
            return false;
    return true;
}

static void add_all_saved(Reports *reports, const char *const *paths, size_t count, bool last_time,
                          const atomic_bool *stop)
{
    for (size_t i = 0; i < count && !(stop && atomic_load(stop)); i++)
        add_saved(reports, paths[i], last_time);
}

static void end_rehearsal(Reports *reports)
{
    reports->rehearsing = false;
    reports->draft.saved_count = reports->draft.redacted_count = 0;
    omissions_free(&reports->draft.omissions);
}

void reports_merge(Reports *reports, const char *const *paths, size_t count,
                   const atomic_bool *stop)
{
    bool once = false;
    for (size_t i = 0; i < count; i++)
        once |= !is_regular_file(paths[i]) &&
                (strcmp(paths[i], "-") == 0 || access(paths[i], F_OK) == 0);
    reports->rehearsing = !once && !draft_can_be_made_anew(&reports->options);
    add_all_saved(reports, paths, count, once, stop);
    if (reports->rehearsing) {
        end_rehearsal(reports);
    } else if (!once && ledger_regrets(reports->ledger)) {
        free_draft(&reports->draft);
        reports->failed = !open_draft(reports, &reports->failure);
    } else {
        return;
    }
    ledger_rewind(reports->ledger);
    add_all_saved(reports, paths, reports->failed ? 0 : count, true, stop);
}

bool reports_broken(const Reports *reports)
{
    return reports->draft.targets.broken != NULL;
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
    const Draft *draft = &reports->draft;
    if (ledger_is_full(reports->ledger))
        record_notice(record,
                      SLICE("there are more calls than the limit of 10 million, so one that is "
                            "given twice may count twice"));
    if (reports->partial)
        record_notice(record, SLICE("the run was interrupted, so this report is partial"));
    if (draft->selector.timeless)
        record_notice(record, SLICE("calls whose time or date the trace does not show are left "
                                    "out by --since and --until"));
    if (!draft->result_count && draft->selector.calls)
        record_notice(record, SLICE("no call is of those asked for; `sipverdict list` shows "
                                    "the calls there are"));
    else if (!draft->result_count && !count_unreadable(record))
        record_notice(record, SLICE("nothing was judged: no call, registration or SMS was found"));
    if (draft->redacted_count && draft->saved_count > 1)
        record_notice(record, SLICE("results that were redacted apart do not share pseudonyms"));
    if (reports->excuses_dropped && !reports->options.waivers && !reports->options.baseline)
        warn(reports, PROBLEM_WARNING,
             SLICE("the results were saved with --waivers or --baseline, which apply only if "
                   "given again"));
}

static void remark_on_repeats(Reports *reports)
{
    Record *record = &reports->record;
    Buffer remark = {0};
    for (size_t i = 0; i < record->input_count * LEDGER_REMARKS; i++) {
        InputSummary *input = record->inputs[i / LEDGER_REMARKS];
        if (ledger_remark(reports->ledger, input, i % LEDGER_REMARKS, &remark) &&
            record_warning(record, input, buffer_slice(&remark)) && !reports->options.redact)
            describe_input(&(InputSummary){.path = input->path,
                                           .warnings = (const char *[]){remark.data},
                                           .warning_count = 1},
                           warn, reports);
    }
    buffer_free(&remark);
}

/* A value that was typed is withheld whole: it may be any part of an identity. */
static void redact_omissions(Draft *draft, const Run *run, Arena *arena)
{
    Omissions *omissions = &draft->omissions;
    for (size_t i = 0; i < run->narrowing_count; i++) {
        Slice option = slice_of(omissions->narrowing[i]);
        omissions->narrowing[i] = arena_string(arena, slice_cut(&option, ' '));
    }
    for (size_t i = 0; i < run->left_out_count; i++)
        omissions->left_out[i].device =
            redact_string(draft->redactor, run->left_out[i].device, arena);
}

static void redact_inputs(Reports *reports)
{
    Record *record = &reports->record;
    for (size_t i = 0; i < record->input_count; i++) {
        redact_input(reports->draft.redactor, record->inputs[i], &record->arena);
        describe_input(record->inputs[i], warn, reports);
    }
}

static bool write_reports(Reports *reports, int *exit_status, Error *error)
{
    Record *record = &reports->record;
    Draft *draft = &reports->draft;
    ledger_turn_to(reports->ledger, NULL);
    remark_on_repeats(reports);
    if (draft->redactor)
        redact_inputs(reports);
    add_notices(reports);
    Run run = gate_finish(
        draft->gate, record,
        (Circumstances){
            .partial = reports->partial,
            .redacted = draft->redactor ||
                        (draft->saved_count && draft->redacted_count == draft->saved_count),
            .in_doubt = ledger_doubts(reports->ledger),
        });
    run.judged_twice = ledger_doubts(reports->ledger);
    omissions_fill(&draft->omissions, reports->ledger, &run);
    if (draft->redactor)
        redact_omissions(draft, &run, &record->arena);
    Comparison comparison;
    if (draft->redactor && run.comparison) {
        comparison = *run.comparison;
        comparison.path = redact_string(draft->redactor, comparison.path, &record->arena);
        run.comparison = &comparison;
    }
    for (size_t i = 0; i < run.notice_count; i++)
        warn(reports, PROBLEM_WARNING, slice_of(run.notices[i]));
    bool nothing_read = !draft->result_count && record->input_count &&
                        count_unreadable(record) == record->input_count;
    bool written = targets_finish(&draft->targets, &run, !nothing_read, error);
    *exit_status = written ? run.exit_status : EXIT_TROUBLE;
    return written;
}

bool reports_finish(Reports *reports, bool partial, int *exit_status, Error *error)
{
    reports->partial |= partial;
    *exit_status = EXIT_TROUBLE;
    bool written = reports->failed ? error_set(error, "%s", reports->failure.text)
                                   : write_reports(reports, exit_status, error);
    reports_abandon(reports);
    return written;
}

void reports_abandon(Reports *reports)
{
    if (!reports)
        return;
    free_draft(&reports->draft);
    ledger_free(reports->ledger);
    record_free(&reports->record);
    free(reports);
}
