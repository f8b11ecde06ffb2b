/* What is kept of a run beside its results. A zeroed Record is empty. */
#pragma once

#include "report/run.h"

typedef struct {
    InputSummary **inputs;
    size_t input_count;
    RunSettings *settings;
    size_t settings_count;
    const char **notices;
    size_t notice_count;
    Arena arena; /* owns all of the above */
} Record;

/* Each copies its argument. */
InputSummary *record_input(Record *record, const InputSummary *input);
void record_notice(Record *record, Slice sentence);
/* Equal settings are kept once. False past SETTINGS_LIMIT. */
bool record_settings(Record *record, const RunSettings *settings);

/* Points the run at the record. */
void record_fill(const Record *record, Run *run);
void record_free(Record *record);
