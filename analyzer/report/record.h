/* What is kept of a run beside its results. A zeroed Record is empty. */
#pragma once

#include "report/counters.h"
#include "report/run.h"

typedef struct {
    InputSummary **inputs;
    size_t input_count;
    Counters alike; /* to know an input again */
    Buffer key;
    RunSettings *settings;
    size_t settings_count;
    const char **notices;
    size_t notice_count;
    Arena arena; /* owns the inputs, settings and notices */
} Record;

/* Each copies its argument. An input that is there already is not added, and gives NULL. */
InputSummary *record_input(Record *record, const InputSummary *input);
/* False if the input has it already. */
bool record_warning(Record *record, InputSummary *input, Slice sentence);
void record_notice(Record *record, Slice sentence);
/* Equal settings are kept once. False past SETTINGS_LIMIT. */
bool record_settings(Record *record, const RunSettings *settings);

/* Points the run at the record. */
void record_fill(const Record *record, Run *run);
void record_free(Record *record);
