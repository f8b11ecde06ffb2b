/* Feeds saved files to the reports. A call that a later file judges worse was reported already, so
 * all is then read once more. Where a report cannot be taken back, a rehearsal comes first. */
#include <unistd.h>

#include "report/limits.h"
#include "report/merge/capture_hash.h"
#include "report/reports_state.h"
#include "report/saved/saved.h"

static void take_result(void *reports, const Result *result)
{
    reports_add_result(reports, result);
}

static void take_settings(void *reports, const RunSettings *settings)
{
    reports_add_settings(reports, settings);
}

static void take_narrowing(void *context, const char *option)
{
    Reports *reports = context;
    omissions_add_option(&reports->draft.omissions, option);
}

static void take_left_out(void *context, const LeftOut *row)
{
    Reports *reports = context;
    if (!reports->rehearsing)
        omissions_add_row(&reports->draft.omissions, row);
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
    SavedSink sink = {reports,       take_result,    reports_note_input,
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
        reports_note_input(reports, &(InputSummary){.path = path, .error = error.text});
    Buffer cut = {0};
    if (saved_describe_cut_out(&cut, &flags))
        reports_note_input(reports, &(InputSummary){.path = path,
                                                    .format = "saved results",
                                                    .incomplete = cut.data,
                                                    .warnings = (const char *[]){cut.data},
                                                    .warning_count = 1});
    buffer_free(&cut);
    reports->draft.redacted_count += flags.redacted;
    reports->partial |= flags.partial;
    reports->excuses_dropped |= flags.excused && reports->draft.result_count;
}

static bool is_stream(const char *path)
{
    return path && !is_regular_file(path) && (strcmp(path, "-") == 0 || access(path, F_OK) == 0);
}

/* Only JSON is written before the end, but a named pipe cannot even be opened twice. */
static bool draft_can_be_made_anew(const ReportOptions *options)
{
    const char *late[] = {options->output, options->junit, options->html, options->markdown,
                          options->write_waivers};
    for (size_t i = 0; i < COUNT_OF(late); i++)
        if (is_stream(late[i]) && strcmp(late[i], "-") != 0)
            return false;
    return !is_stream(options->json) && !is_stream(options->baseline) &&
           !is_stream(options->waivers) && !is_stream(options->campaign);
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
}

void reports_merge(Reports *reports, const char *const *paths, size_t count,
                   const atomic_bool *stop)
{
    bool once = false;
    for (size_t i = 0; i < count; i++)
        once |= is_stream(paths[i]);
    reports->rehearsing = !once && !draft_can_be_made_anew(&reports->options);
    add_all_saved(reports, paths, count, once, stop);
    if (reports->rehearsing) {
        end_rehearsal(reports);
    } else if (!once && ledger_regrets(reports->ledger)) {
        reports_free_draft(&reports->draft);
        reports->failed = !reports_open_draft(reports, &reports->failure);
    } else {
        return;
    }
    ledger_rewind(reports->ledger);
    add_all_saved(reports, paths, reports->failed ? 0 : count, true, stop);
}
