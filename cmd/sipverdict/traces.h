/* The traces that a command reads: their files and keys, the rules, and the pipeline over them. */
#pragma once

#include "file_list.h"
#include "run/pipeline.h"

/* Starts zeroed. Free it after a failure too. */
typedef struct {
    Options *options;
    FileList files;
    GivenKeys keys;
    RuleSet *rules;
    JudgeOptions judging;
    bool keeps_core_bytes; /* see PipelineSetup */
} Traces;

bool traces_open(Traces *traces, Options *options, Error *error);
/* Makes the filter's Call-ID whole, if it is only the start of one. */
bool traces_complete_call_id(const Traces *traces, Filter *filter, Error *error);
TraceOptions traces_reading(const Traces *traces, bool hash_inputs);
/* Shows the progress, and ends early at an interrupt. */
void traces_read(const Traces *traces, bool hash_inputs, Consumer consumer);
/* For a command that has no report to tell them: prints the error and the warnings of an input. */
void traces_complain(const InputSummary *input);
void traces_free(Traces *traces);
