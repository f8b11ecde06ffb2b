/* Reads and judges on several threads, and delivers in an order that only the inputs decide. */
#pragma once

#include <pthread.h>

#include "judge/judge.h"
#include "run/trace.h"

enum { JOB_LIMIT = 256 };

/* Its functions are called by one thread at a time, and borrow their arguments. */
typedef struct {
    void *context;
    void (*call)(void *context, const Call *call, const Results *results);
    /* Follows the calls of its trace. It may add warnings. */
    void (*input)(void *context, InputSummary *input);
} Consumer;

/* How the caller follows a run, and stops it. */
typedef struct {
    void *context;
    void (*progress)(void *context, uint64_t bytes, uint64_t calls); /* ten times a second */
    const atomic_bool *stop;
    void (*wake)(pthread_t reader); /* makes a blocked read return, so that it sees `stop` */
} Supervisor;

typedef struct {
    const TraceFile *files;
    size_t file_count;
    bool join;
    bool has_pipe;
    bool keeps_core_bytes; /* so that the core's messages can be written out again */
    unsigned jobs;         /* 0 for one on each core */
    TraceOptions reading;
    const Judge *judge; /* NULL to deliver the calls without results */
    Consumer consumer;
    Supervisor supervisor;
} PipelineSetup;

/* Returns early, having delivered what was read, once it is told to stop. */
void pipeline_run(const PipelineSetup *setup);
