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
    size_t message_count;
    bool unreadable;
} Extraction;

static void on_call(void *context, const Call *call, const Results *results)
{
    (void)results;
    Extraction *extraction = context;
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
    if (input->error)
        complain("%s: %s", input->path, input->error);
    for (size_t i = 0; i < input->warning_count; i++)
        complain("%s: %s", input->path, input->warnings[i]);
    extraction->unreadable |= input->error != NULL;
}

static bool check_options(const Options *options, Error *error)
{
    const char *path = options->report.output;
    if (!options->call_id)
        return error_set(error, "extract needs --call-id ID; `sipverdict list` shows them");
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
    traces_read(traces, NULL, false, (Consumer){extraction, on_call, on_input});
    bool interrupted = atomic_load(interrupt_flag());
    if (extraction->message_count && !interrupted)
        return output_commit(extraction->output, error);
    output_abandon(extraction->output);
    return error_set(error, "%s, so %s is not written",
                     interrupted ? "interrupted" : "no call has that Call-ID", path);
}

int run_extract(Options *options)
{
    Error error;
    Extraction extraction = {0};
    Traces traces = {0};
    bool done = check_options(options, &error) && traces_open(&traces, options, &error) &&
                extract(&extraction, &traces, &error);
    if (!done)
        complain("%s", error.text);
    traces_free(&traces);
    return done && !extraction.unreadable ? EXIT_PASS : EXIT_TROUBLE;
}
