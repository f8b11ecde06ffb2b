/* The inside of Reports, which reports.c shares with merge/merge.c. */
#pragma once

#include "report/gate/gate.h"
#include "report/redact/redact.h"
#include "report/select/left_out.h"
#include "report/targets.h"

enum { DATE_SIZE = sizeof("2000-01-01") };

/* What results go into. A merge makes it anew if it has taken a judgement that does not count. */
typedef struct {
    Selector selector;
    Omissions omissions;
    uint64_t fingerprint; /* of the call that is being left out */
    Gate *gate;
    Redactor *redactor; /* NULL without --redact */
    Targets targets;
    size_t result_count;
    size_t saved_count, redacted_count; /* of saved files */
} Draft;

struct Reports {
    ReportOptions options;
    char today[DATE_SIZE];
    Ledger *ledger;
    Record record;
    Draft draft;
    bool rehearsing; /* results go no further than the ledger */
    bool partial, excuses_dropped, settings_refused;
    bool failed;
    Error failure;
};

/* Free the draft after a failure too. */
bool reports_open_draft(Reports *reports, Error *error);
void reports_free_draft(Draft *draft);
/* Records an input and tells its warnings, unless it is there already. `context` is the Reports. */
void reports_note_input(void *context, const InputSummary *input);
