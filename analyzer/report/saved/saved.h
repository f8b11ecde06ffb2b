/* The JSON report, which holds all of each result, so that any report can be made from it later.
 * schemas/results.schema.json describes it. */
#pragma once

#include "base/buffer.h"
#include "report/writer.h"

enum { SAVED_SCHEMA = 1 };

/* Writes each result to `out` as it comes; finish() must be given the same stream. */
Writer *json_writer_new(FILE *out, bool only_failures);

/* Everything passed is borrowed for the call. Each may be NULL. */
typedef struct {
    void *context;
    void (*result)(void *context, const Result *result);
    void (*input)(void *context, const InputSummary *input);
    void (*settings)(void *context, const RunSettings *settings);
    void (*narrowing)(void *context, const char *option);
    void (*left_out)(void *context, const LeftOut *row);
} SavedSink;

typedef struct {
    bool partial, redacted;
    bool excused; /* waivers or a baseline applied, which reading does not apply again */
    uint64_t cut_out[VERDICT_INCONCLUSIVE + 1]; /* results that only its totals still count */
} SavedFlags;

/* Hands over what the file holds, a result at a time. What comes before a fault is still handed
 * over. The error does not name the file. "-" is standard input. */
bool saved_read(const char *path, const SavedSink *sink, SavedFlags *flags, Error *error);
/* False if none were cut out. */
bool saved_describe_cut_out(Buffer *out, const SavedFlags *flags);
