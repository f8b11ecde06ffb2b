/* check, list, summary and show: they differ only in the view that reports the results. */
#include "commands.h"
#include "console.h"
#include "interrupt.h"
#include "other_requests.h"
#include "reporting.h"
#include "traces.h"

typedef struct {
    Traces traces;
    Reports *reports;

    OtherRequests others;
    bool has_result, has_named_procedure;
} Checking;

static void on_call(void *context, const Call *call, const Results *results)
{
    Checking *checking = context;
    const Options *options = checking->traces.options;
    const JudgeOptions *judging = &checking->traces.judging;
    for (size_t i = 0; i < results->count; i++) {
        Result *result = &results->items[i];
        result->verdict_leads = judging->procedure || judging->simulator || judging->test_count;
        if (!reports_add_result(checking->reports, result))
            continue;
        checking->has_result = true;
        checking->has_named_procedure |=
            judging->procedure && result->procedure == procedure_info(judging->procedure);
    }
    const Filter *filter = &options->report.filter;
    bool asked_for = filter->call_id ? slice_equal(call->call_id, slice_of(filter->call_id))
                                     : !filter_narrows(filter);
    if (results->standalone && asked_for)
        other_requests_add(&checking->others, results->standalone);
    if (reports_broken(checking->reports))
        atomic_store(interrupt_flag(), true);
}

static void on_input(void *context, InputSummary *input)
{
    Checking *checking = context;
    other_requests_tell(&checking->others, input);
    reports_add_input(checking->reports, input);
}

static bool prepare(Checking *checking, Options *options, Error *error)
{
    if (!traces_open(&checking->traces, options, error) ||
        !traces_complete_call_id(&checking->traces, &options->report.filter, error))
        return false;
    checking->reports = reporting_open(options, &checking->traces.files, error);
    return checking->reports;
}

static void add_settings(const Checking *checking)
{
    const JudgeOptions *judging = &checking->traces.judging;
    RunSettings settings = {
        .tool_version = SIPVERDICT_VERSION,
        .rules_version = rule_set_builtin_version(),
        .simulator = judging->simulator,
        .capabilities = judging->capabilities,
        .capability_count = judging->capability_count,
        .profiles = judging->profiles,
        .profile_count = judging->profile_count,
        .tests = checking->traces.options->tests.items,
        .test_count = checking->traces.options->tests.count,
        .tolerances = checking->traces.options->tolerances.items,
        .tolerance_count = checking->traces.options->tolerances.count,
    };
    if (reports_need_hashes(checking->reports))
        settings.rule_files = rule_set_files(checking->traces.rules, &settings.rule_file_count);
    reports_add_settings(checking->reports, &settings);
}

static int judge_files(Checking *checking, const Options *options)
{
    add_settings(checking);
    checking->traces.judging.only_differences = !reports_need_all_checks(checking->reports);
    traces_read(&checking->traces, reports_need_hashes(checking->reports),
                (Consumer){checking, on_call, on_input});
    if (options->procedure && checking->has_result && !checking->has_named_procedure) {
        const char *id = procedure_info(checking->traces.judging.procedure)->id;
        complain("nothing is of the kind and direction of %s, so nothing was judged against it; "
                 "--expect %s makes that a failure",
                 id, id);
    }
    return reporting_finish(checking->reports);
}

int run_check(Options *options)
{
    Checking checking = {0};
    Error error;
    int status = EXIT_TROUBLE;
    if (prepare(&checking, options, &error))
        status = judge_files(&checking, options);
    else
        complain("%s", error.text);
    other_requests_free(&checking.others);
    traces_free(&checking.traces);
    return status;
}
