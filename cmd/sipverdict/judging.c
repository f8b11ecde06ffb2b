/* check, list and show: they differ only in the view that reports the results. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "commands.h"
#include "console.h"
#include "declarations.h"
#include "interrupt.h"
#include "pipeline.h"
#include "reporting.h"

/* Counted here, because the input belongs to its reader until the trace ends. */
typedef struct {
    const InputSummary *input;
    const char *reason;
    uint64_t first_frame, count;
} PassedOver;

typedef struct {
    RuleSet *rules;
    JudgeOptions judging;
    EspKeys *keys;
    FileList files;
    Reports *reports;

    PassedOver *passed_over;
    size_t passed_over_count, passed_over_capacity;
    bool has_call, has_result, has_named_procedure;
} Session;

static void count_passed_over(Session *session, const WireMessage *first, const char *reason)
{
    for (size_t i = session->passed_over_count; i--;) {
        PassedOver *known = &session->passed_over[i];
        if (known->input == first->input && strcmp(known->reason, reason) == 0) {
            known->count++;
            return;
        }
    }
    session->passed_over = memory_grow(session->passed_over, session->passed_over_count,
                                       &session->passed_over_capacity, sizeof(PassedOver));
    session->passed_over[session->passed_over_count++] =
        (PassedOver){first->input, reason, first->frame, 1};
}

static void on_call(void *context, const Call *call, const Results *results)
{
    Session *session = context;
    session->has_call = true;
    session->has_result |= results->count > 0;
    for (size_t i = 0; i < results->count; i++) {
        reports_add_result(session->reports, &results->items[i]);
        if (session->judging.procedure)
            session->has_named_procedure |=
                results->items[i].procedure == procedure_info(session->judging.procedure);
    }
    if (results->passed_over)
        count_passed_over(session, &call->messages[0], results->passed_over);
    if (reports_broken(session->reports))
        atomic_store(interrupt_flag(), true);
}

static void warn_of_passed_over(InputSummary *input, const PassedOver *passed)
{
    Buffer sentence = {0};
    buffer_printf(&sentence, "%s %" PRIu64 ": not judged: the exchange that starts here %s",
                  input->is_log ? "line" : "frame", passed->first_frame, passed->reason);
    if (passed->count > 1)
        buffer_printf(&sentence, " (and %" PRIu64 " more like it)", passed->count - 1);
    input_add_warning(input, buffer_slice(&sentence));
    buffer_free(&sentence);
}

static void on_input(void *context, InputSummary *input)
{
    Session *session = context;
    size_t kept = 0;
    for (size_t i = 0; i < session->passed_over_count; i++) {
        if (session->passed_over[i].input == input)
            warn_of_passed_over(input, &session->passed_over[i]);
        else
            session->passed_over[kept++] = session->passed_over[i];
    }
    session->passed_over_count = kept;
    reports_add_input(session->reports, input);
}

static bool prepare(Session *session, Options *options, Error *error)
{
    session->rules = rule_set_load(options->rules.items, options->rules.count, error);
    if (!session->rules || !declarations_resolve(options, session->rules, &session->judging, error))
        return false;
    if (options->esp_keys && !(session->keys = esp_keys_load(options->esp_keys, error)))
        return false;
    if (!file_list_build(options, &session->files, error))
        return false;
    session->reports = reporting_open(options, &session->files, error);
    return session->reports;
}

static void add_settings(const Session *session)
{
    const JudgeOptions *judging = &session->judging;
    RunSettings settings = {
        .tool_version = SIPVERDICT_VERSION,
        .rules_version = rule_set_builtin_version(),
        .simulator = judging->simulator,
        .capabilities = judging->capabilities,
        .capability_count = judging->capability_count,
        .profiles = judging->profiles,
        .profile_count = judging->profile_count,
    };
    if (reports_need_hashes(session->reports))
        settings.rule_files = rule_set_files(session->rules, &settings.rule_file_count);
    reports_add_settings(session->reports, &settings);
}

/* Says so if --call-id or --ue has left nothing. */
static bool found_what_was_asked(const Session *session, const Options *options)
{
    if (options->call_id && !session->has_call)
        complain("no call has that Call-ID; `sipverdict list` shows those there are");
    else if (options->ue.version && !session->has_result)
        complain("no UE has that address; `sipverdict list` shows those there are");
    else
        return true;
    return false;
}

static int judge_files(Session *session, const Options *options)
{
    interrupt_catch();
    add_settings(session);
    session->judging.only_differences = !reports_need_all_checks(session->reports);
    Judge *judge = judge_new(session->rules, &session->judging);
    pipeline_run(&(PipelineSetup){
        .options = options,
        .files = &session->files,
        .keys = session->keys,
        .hash_inputs = reports_need_hashes(session->reports),
        .judge = judge,
        .consumer = {session, on_call, on_input},
    });
    if (options->procedure && session->has_result && !session->has_named_procedure) {
        const char *id = procedure_info(session->judging.procedure)->id;
        complain("nothing is of the kind and direction of %s, so nothing was judged against it; "
                 "--expect %s makes that a failure",
                 id, id);
    }
    bool found = found_what_was_asked(session, options);
    int status = reporting_finish(session->reports);
    judge_free(judge);
    return status == EXIT_PASS && !found ? EXIT_INCONCLUSIVE : status;
}

/* Freeing the rules would take a tenth of a short run. Here a leak checker finds them in use. */
static RuleSet *volatile left_to_the_exit;

int run_judging(Options *options)
{
    Session session = {0};
    Error error;
    int status = EXIT_TROUBLE;
    if (prepare(&session, options, &error))
        status = judge_files(&session, options);
    else
        complain("%s", error.text);
    free(session.passed_over);
    file_list_free(&session.files);
    if (session.keys)
        esp_keys_free(session.keys);
    left_to_the_exit = session.rules;
    return status;
}
