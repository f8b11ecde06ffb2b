/* The writer of the certification report, which puts its parts in order. */
#include "report/certification/certification.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/certification/clauses.h"
#include "report/certification/cover.h"
#include "report/certification/doubts.h"
#include "report/certification/evidence.h"
#include "report/certification/observations.h"
#include "report/certification/results.h"
#include "report/certification/scope.h"
#include "report/html/markup.h"

typedef struct {
    Buffer text; /* not yet written */
    FILE *out;
    const char *mode; /* for MODE_MARKER */
    Error *error;
} Document;

static void certification_add(Writer *writer, const Result *result)
{
    Dossier *dossier = CONTAINER_OF(writer, Dossier, writer);
    CountedRun run;
    if (dossier_add(dossier, result, &run))
        evidence_add(dossier, &run);
    else if (!result->not_run)
        evidence_add_apart(dossier, result);
}

bool certification_conclude(const Writer *writer, Run *run, Buffer *warning, Error *error)
{
    const Dossier *dossier = CONTAINER_OF(writer, Dossier, writer);
    if (!scope_check_names(dossier, run, error))
        return false;
    run->exit_status = overall_exit_status(dossier, run);
    cover_describe_early_date(warning, dossier);
    return true;
}

static const char *unstated_mode(const Run *run)
{
    bool live = false;
    bool simulator = false;
    for (size_t i = 0; i < run->settings_count; i++) {
        live |= !run->settings[i].simulator;
        simulator |= run->settings[i].simulator && settings_are_of_first_release(&run->settings[i]);
    }
    return live == simulator ? "mode not recorded" : live ? "live" : "simulator";
}

static void write_block(void *context, Slice block)
{
    const Document *document = context;
    while (block.data) {
        Slice text = slice_cut(&block, MODE_MARKER[0]);
        fwrite(text.data, 1, text.length, document->out);
        if (block.data)
            fputs(document->mode, document->out);
    }
}

static bool add_spool(Document *document, Spool *spool)
{
    buffer_drain(&document->text, document->out);
    return spool_replay(spool, write_block, document, document->error);
}

static bool add_table(Document *document, Clause clause, const char *head, Spool *rows)
{
    clauses_add_heading(&document->text, clause);
    if (spool_is_empty(rows)) {
        markup(&document->text, "<p>None.</p>\n");
        return true;
    }
    buffer_add_string(&document->text, head);
    bool written = add_spool(document, rows);
    markup(&document->text, "</table>\n");
    return written;
}

static bool add_runs(Document *document, Dossier *dossier)
{
    return add_table(document, CLAUSE_RUNS,
                     "<table id='runs'><thead><tr><th>Run<th>Procedure<th>Start, network and input"
                     "<th>Observation<th>Verdict<tbody>\n",
                     &dossier->run_rows) &&
           add_table(document, CLAUSE_FAILURES,
                     "<table id='failures'><thead><tr><th>Procedure<th>Where<th>Expected<th>Found"
                     "<tbody>\n",
                     &dossier->failure_rows) &&
           add_table(document, CLAUSE_APART,
                     "<p>These runs are not shown to be of the declared device. They neither pass "
                     "nor fail it.</p><table id='apart'><thead><tr><th>Procedure<th>Start, network "
                     "and input<th>User-Agent<th>Its result<tbody>\n",
                     &dossier->apart_rows);
}

static bool add_annexes(Document *document, Dossier *dossier, const Run *run)
{
    Buffer *text = &document->text;
    observations_write(text, dossier, run);
    clauses_add_heading(text, CLAUSE_EVIDENCE);
    markup(text, "<p>Each step and field of each run, and the message of each failed step. SS is "
                 "the network. A line counts from the first line of its message or, in a text log, "
                 "is the log's own. Outcomes are the tool's interpretation of the trace and "
                 "findings lie outside the tables; neither changes a verdict.</p>\n");
    bool written = add_spool(document, &dossier->evidence);
    markup(text, "<p id='end'>End of report %s</p>\n", dossier->campaign->fields[REPORT_ID]);
    markup_end(text, NO_SLICE);
    return written;
}

static bool certification_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    Dossier *dossier = CONTAINER_OF(writer, Dossier, writer);
    Document document = {.out = out, .mode = unstated_mode(run), .error = error};
    Buffer *text = &document.text;
    clauses_write(text, dossier, run, cover_write(text, dossier, run));
    clauses_add_heading(text, CLAUSE_CAMPAIGN);
    clauses_add_heading(text, CLAUSE_MATRIX);
    results_add_matrix(text, dossier);
    bool written = add_runs(&document, dossier);
    results_add_left_out(text, run);
    written = written && add_annexes(&document, dossier, run);
    buffer_drain(text, out);
    buffer_free(text);
    return written;
}

static void certification_free(Writer *writer)
{
    Dossier *dossier = CONTAINER_OF(writer, Dossier, writer);
    dossier_free(dossier);
    free(dossier);
}

Writer *certification_writer_new(const Campaign *campaign, CampaignRules rules, const char *date)
{
    Dossier *dossier = memory_zeroed(1, sizeof(*dossier));
    dossier->writer = (Writer){certification_add, certification_finish, certification_free};
    dossier->campaign = campaign;
    dossier->rules = rules;
    dossier->date = arena_string(&dossier->arena, slice_of(date));
    dossier->first_time = dossier->last_time = TIME_UNKNOWN;
    scope_list_due(dossier);
    return &dossier->writer;
}
