/* extract: one call as a small capture. */
#include <inttypes.h>
#include <unistd.h>

#include "commands.h"
#include "console.h"
#include "interrupt.h"
#include "net/pcap_writer.h"
#include "report/output.h"
#include "traces.h"

typedef struct {
    Output *output;
    Selector selector;
    size_t message_count;
    bool unreadable;
} Extraction;

/* An exchange that has no result can be asked for by its Call-ID. */
static bool is_wanted(Selector *selector, const Call *call, const Results *results)
{
    const char *call_id = selector->filter->call_id;
    bool wanted = !results->count && call_id && slice_equal(call->call_id, slice_of(call_id));
    for (size_t i = 0; i < results->count; i++)
        wanted |= selector_take(selector, &results->items[i]);
    return wanted;
}

static void on_call(void *context, const Call *call, const Results *results)
{
    Extraction *extraction = context;
    if (!is_wanted(&extraction->selector, call, results))
        return;
    FILE *out = output_stream(extraction->output);
    if (extraction->message_count == 0)
        pcap_writer_begin(out);
    for (const WireMessage *message = call->messages;
         message < call->messages + call->message_count; message++)
        if (!pcap_writer_add(out, message))
            complain("%s: the message at %" PRIu64 " is cut to the size that Wireshark reads",
                     message->input->path, message->frame);
    extraction->message_count += call->message_count;
}

static void on_input(void *context, InputSummary *input)
{
    Extraction *extraction = context;
    traces_complain(input);
    extraction->unreadable |= input->error != NULL;
}

static bool check_options(const Options *options, Error *error)
{
    const char *path = options->report.output;
    if (!filter_narrows(&options->report.filter))
        return error_set(error,
                         "extract needs --call N or --call-id ID; `sipverdict list` shows them");
    if (!path || (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO)))
        return error_set(error, "extract needs -o FILE for the capture that it writes");
    return true;
}

static bool extract(Extraction *extraction, const Traces *traces, Error *error)
{
    const Strings *inputs = &traces->files.read_paths;
    const char *path = traces->options->report.output;
    extraction->output = output_open(path, inputs->items, inputs->count, error);
    if (!extraction->output)
        return false;
    traces_read(traces, false, (Consumer){extraction, on_call, on_input});
    bool interrupted = atomic_load(interrupt_flag());
    if (extraction->message_count && !interrupted)
        return output_commit(extraction->output, error);
    output_abandon(extraction->output);
    return error_set(error, "%s, so %s is not written",
                     interrupted ? "interrupted" : "no call is of those asked for", path);
}

int run_extract(Options *options)
{
    Error error;
    Extraction extraction = {.selector.filter = &options->report.filter};
    Traces traces = {0};
    bool done = check_options(options, &error) && traces_open(&traces, options, &error) &&
                traces_complete_call_id(&traces, &options->report.filter, &error) &&
                extract(&extraction, &traces, &error);
    if (!done)
        complain("%s", error.text);
    selector_free(&extraction.selector);
    traces_free(&traces);
    return done && !extraction.unreadable ? EXIT_PASS : EXIT_TROUBLE;
}
