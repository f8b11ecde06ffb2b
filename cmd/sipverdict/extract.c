/* extract: one call as a small capture, or its audio. */
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include "audio.h"
#include "commands.h"
#include "console.h"
#include "interrupt.h"
#include "net/pcap_writer.h"
#include "report/output.h"
#include "session/core/replay.h"
#include "traces.h"

typedef struct {
    Output *output;
    Selector selector;
    AudioFiles audio;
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

static void write_message(FILE *out, const char *dissector, const WireMessage *message)
{
    if (!pcap_writer_add(out, dissector, message))
        complain("%s: the message at %" PRIu64 " is cut to the size that Wireshark reads",
                 message->input->path, message->frame);
}

/* Its SIP and the core's messages for it, merged by time. */
static void write_call(FILE *out, const Call *call)
{
    Arena arena = {0};
    size_t count = 0;
    const CorePacket *core = core_packets(call, &count, &arena);
    for (size_t sip = 0, next = 0; sip < call->message_count || next < count;) {
        if (sip < call->message_count &&
            (next == count || call->messages[sip].time <= core[next].wire.time)) {
            write_message(out, "sip", &call->messages[sip++]);
        } else {
            write_message(out, core[next].dissector, &core[next].wire);
            next++;
        }
    }
    arena_free(&arena);
}

static void on_call(void *context, const Call *call, const Results *results)
{
    Extraction *extraction = context;
    if (!is_wanted(&extraction->selector, call, results))
        return;
    FILE *out = output_stream(extraction->output);
    if (extraction->message_count == 0)
        pcap_writer_begin(out);
    write_call(out, call);
    extraction->message_count += call->message_count;
}

static void on_call_for_audio(void *context, const Call *call, const Results *results)
{
    Extraction *extraction = context;
    const Result *wanted = NULL;
    for (size_t i = 0; i < results->count; i++)
        if (selector_take(&extraction->selector, &results->items[i]) && !wanted)
            wanted = &results->items[i];
    if (wanted) {
        extraction->message_count += call->message_count;
        audio_note_call(&extraction->audio, call, wanted->ue);
    }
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
    if (options->audio && (!path || strcmp(path, "-") == 0))
        return error_set(error, "extract --audio needs -o NAME, a folder or the start of the "
                                "names of the files that it writes");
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

static bool can_read_twice(const Traces *traces, Error *error)
{
    for (size_t i = 0; i < traces->files.count; i++) {
        const char *path = traces->files.files[i].path;
        struct stat status;
        if (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))
            return error_set(error,
                             "extract --audio reads the trace twice, so save %s as a file first",
                             strcmp(path, "-") == 0 ? "the standard input" : path);
    }
    return true;
}

static bool extract_audio(Extraction *extraction, const Traces *traces, Error *error)
{
    extraction->audio.traces = traces;
    traces_read(traces, false, (Consumer){extraction, on_call_for_audio, on_input});
    if (!extraction->message_count)
        return error_set(error, "no call is of those asked for, so no audio is written");
    return audio_write(&extraction->audio, traces->options->report.output, error);
}

int run_extract(Options *options)
{
    Error error;
    Extraction extraction = {.selector.filter = &options->report.filter};
    Traces traces = {.keeps_core_bytes = !options->audio};
    bool done = check_options(options, &error) && traces_open(&traces, options, &error) &&
                (!options->audio || can_read_twice(&traces, &error)) &&
                traces_complete_call_id(&traces, &options->report.filter, &error) &&
                (options->audio ? extract_audio : extract)(&extraction, &traces, &error);
    if (!done)
        complain("%s", error.text);
    audio_free(&extraction.audio);
    selector_free(&extraction.selector);
    traces_free(&traces);
    return done && !extraction.unreadable ? EXIT_PASS : EXIT_TROUBLE;
}
