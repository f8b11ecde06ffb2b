/* Reads and judges on several threads, and delivers in an order that only the inputs decide. */
#pragma once

#include "file_list.h"
#include "judge/judge.h"

/* Its functions are called by one thread at a time, and borrow their arguments. */
typedef struct {
    void *context;
    void (*call)(void *context, const Call *call, const Results *results);
    /* Follows the calls of its trace. It may add warnings. */
    void (*input)(void *context, InputSummary *input);
} Consumer;

typedef struct {
    const Options *options; /* for --jobs, --join and --call-id */
    const FileList *files;
    const EspKeys *keys;
    bool hash_inputs;
    const Judge *judge; /* NULL to deliver the calls without results */
    Consumer consumer;
} PipelineSetup;

/* Returns early, having delivered what was read, once the interrupt flag is set. */
void pipeline_run(const PipelineSetup *setup);
