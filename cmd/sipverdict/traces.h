/* The traces that a command reads: their files and keys, and the pipeline over them. */
#pragma once

#include "file_list.h"
#include "run/pipeline.h"

/* Starts zeroed. Free it after a failure too. */
typedef struct {
    const Options *options;
    FileList files;
    EspKeys *esp_keys;
} Traces;

bool traces_open(Traces *traces, Options *options, Error *error);
/* Shows the progress, and ends early at an interrupt. `judge` may be NULL. */
void traces_read(const Traces *traces, const Judge *judge, bool hash_inputs, Consumer consumer);
void traces_free(Traces *traces);
