/* The traces that a command reads: their files and keys, and the pipeline over them. */
#include "traces.h"

#include "interrupt.h"
#include "progress.h"

bool traces_open(Traces *traces, Options *options, Error *error)
{
    traces->options = options;
    if (options->esp_keys && !(traces->esp_keys = esp_keys_load(options->esp_keys, error)))
        return false;
    return file_list_build(options, &traces->files, error);
}

static void show_progress(void *progress, uint64_t bytes, uint64_t calls)
{
    progress_show(progress, bytes, calls);
}

void traces_read(const Traces *traces, const Judge *judge, bool hash_inputs, Consumer consumer)
{
    const FileList *files = &traces->files;
    interrupt_catch();
    for (size_t i = 0; i < files->skipped_count; i++)
        consumer.input(consumer.context, files->skipped[i]);
    Progress progress = progress_start(files->bytes);
    pipeline_run(&(PipelineSetup){
        .files = files->files,
        .file_count = files->count,
        .join = traces->options->join,
        .has_pipe = files->bytes == 0,
        .jobs = traces->options->jobs,
        .call_id = traces->options->call_id,
        .reading = {.keys = traces->esp_keys, .hash_inputs = hash_inputs},
        .judge = judge,
        .consumer = consumer,
        .supervisor = {&progress, show_progress, interrupt_flag(), interrupt_wake},
    });
    progress_end(&progress);
}

void traces_free(Traces *traces)
{
    file_list_free(&traces->files);
    if (traces->esp_keys)
        esp_keys_free(traces->esp_keys);
}
