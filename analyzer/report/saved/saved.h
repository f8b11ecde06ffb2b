/* The JSON report, which holds all of each result, so that any report can be made from it later.
 * schemas/results.schema.json describes it. */
#pragma once

#include "report/writer.h"

enum { SAVED_SCHEMA = 1 };

/* Writes each result to `out` as it comes; finish() must be given the same stream. */
Writer *json_writer_new(FILE *out);

/* Everything passed is borrowed for the call. Only `result` is required. */
typedef struct {
    void *context;
    void (*result)(void *context, const Result *result);
    void (*input)(void *context, const InputSummary *input);
    void (*settings)(void *context, const RunSettings *settings);
} SavedSink;

typedef struct {
    bool partial, redacted;
    bool excused; /* waivers or a baseline applied, which reading does not apply again */
} SavedFlags;

/* Hands over what the file holds, a result at a time. What comes before a fault is still handed
 * over. The error does not name the file. "-" is standard input. */
bool saved_read(const char *path, const SavedSink *sink, SavedFlags *flags, Error *error);
bool saved_read_stream(FILE *file, const SavedSink *sink, SavedFlags *flags, Error *error);
