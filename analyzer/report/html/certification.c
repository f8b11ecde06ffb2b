/* The certification report: its counters and its overall verdict. */
#include "report/html/certification.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/format.h"
#include "report/html/markup.h"
#include "report/html/parts.h"

static Slice procedure_key(Certification *report, const char *id)
{
    buffer_truncate(&report->key, 0);
    for (; *id; id++)
        buffer_add_char(&report->key, ascii_lower(*id));
    return buffer_slice(&report->key);
}

static void count_procedure(Certification *report, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    Counter *row =
        rows_count(&report->procedures, procedure_key(report, procedure ? procedure->id : ""),
                   report->count, result->verdict);
    if (!procedure)
        return;
    rows_get(&report->specifications, slice_of(procedure->spec));
    if (row && row->counts[ROW_ALL] == 1) {
        buffer_truncate(&report->key, 0);
        markup(&report->key, "<b>%s</b> %s", procedure->id, procedure->title);
        if (procedure->coverage != COVERAGE_COMPLETE)
            markup(&report->key, " <i class='tag'>incomplete rules, see 7.7</i>");
        row->label = arena_string(&report->procedures.arena, buffer_slice(&report->key));
    }
    /* Merged results can come from different rule files of one id, so each is described. */
    buffer_truncate(&report->key, 0);
    part_procedure(&report->key, procedure);
    rows_get(&report->descriptions, buffer_slice(&report->key));
}

static void count_device(Certification *report, const Result *result)
{
    if (!result->device.length)
        return;
    buffer_truncate(&report->key, 0);
    markup(&report->key, "%.*s", SLICE_ARGS(result->device));
    rows_count(&report->devices, buffer_slice(&report->key), report->count, result->verdict);
    const char *declared = report->campaign->fields[DEVICE_USER_AGENT];
    if (declared && !slice_find_nocase(result->device, slice_of(declared)).data) {
        report->strangers++;
        report->failed_strangers += result->verdict == VERDICT_FAIL;
    }
}

static void note_times(Certification *report, const Result *result)
{
    for (size_t i = 0; i < result->message_count; i++) {
        int64_t time = result->messages[i].time;
        if (time == TIME_UNKNOWN || result->messages[i].undated)
            continue;
        if (report->first_time == TIME_UNKNOWN || time < report->first_time)
            report->first_time = time;
        if (time > report->last_time)
            report->last_time = time;
    }
}

static void certification_add(Writer *writer, const Result *result)
{
    Certification *report = CONTAINER_OF(writer, Certification, writer);
    report->count++;
    report->failed += result->verdict == VERDICT_FAIL;
    report->waived += result->verdict == VERDICT_FAIL && result->excuse == EXCUSE_WAIVED;
    report->inconclusive += result->verdict == VERDICT_INCONCLUSIVE;
    count_procedure(report, result);
    count_device(report, result);
    note_times(report, result);
    evidence_add(report, result);
}

Declared certification_capability(const Capability *declared, const Run *run)
{
    bool always_given = run->settings_count > 0;
    for (size_t s = 0; s < run->settings_count; s++) {
        const RunSettings *at = &run->settings[s];
        bool given = false;
        for (size_t i = 0; i < at->capability_count; i++) {
            if (!slice_equal_nocase(slice_of(at->capabilities[i].name), slice_of(declared->name)))
                continue;
            if (at->capabilities[i].supported != declared->supported)
                return DECLARED_CONTRADICTED;
            given = true;
        }
        always_given &= given;
    }
    if (always_given)
        return DECLARED_USED;
    return declared->supported ? DECLARED_IGNORED : DECLARED_UNUSED;
}

static void add_reason(Buffer *reasons, uint64_t count, const char *noun, const char *rest)
{
    if (!count)
        return;
    markup(reasons, "<li>");
    format_count(reasons, count, noun);
    markup(reasons, " %s.", rest);
}

/* Returns whether there is any. */
static bool add_doubts(const Certification *report, const Run *run, Buffer *reasons)
{
    const Campaign *campaign = report->campaign;
    size_t start = reasons->length;
    size_t not_run = 0;
    for (size_t i = 0; i < campaign->procedure_count; i++)
        if (!report->procedures.rows[i]->counts[ROW_ALL])
            markup(reasons, not_run++ ? ", %s" : "<li>Due but not run: %s",
                   campaign->procedures[i]);
    markup(reasons, "%s", not_run ? "." : "");
    for (size_t i = 0; i < run->missing_count; i++)
        markup(reasons, "<li>Expected but not run: %s.", run->missing[i]);
    add_reason(reasons, report->inconclusive, "run", "ended inconclusive");
    add_reason(reasons, report->strangers, "run", "came from another device than the declared one");
    add_reason(reasons, count_incomplete(run), "input", "could not be read whole");
    for (size_t i = 0; i < campaign->capability_count; i++)
        if (certification_capability(&campaign->capabilities[i], run) >= DECLARED_IGNORED)
            markup(reasons, "<li>The traces were not judged with %s=%s, as declared.",
                   campaign->capabilities[i].name,
                   campaign->capabilities[i].supported ? "yes" : "no");
    if (run->partial)
        markup(reasons, "<li>The results are partial: the judging was interrupted.");
    return reasons->length > start;
}

Verdict certification_verdict(const Certification *report, const Run *run, Buffer *reasons)
{
    add_reason(reasons, report->failed - report->waived, "run", "failed");
    add_reason(reasons, report->waived, "run", "failed only in checks that are waived");
    bool doubts = add_doubts(report, run, reasons);
    return report->failed ? VERDICT_FAIL : doubts ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}

int certification_exit_status(const Writer *writer, const Run *run)
{
    const Certification *report = CONTAINER_OF(writer, Certification, writer);
    if (run->exit_status == EXIT_TROUBLE)
        return EXIT_TROUBLE;
    if (report->failed > report->waived)
        return EXIT_FAIL;
    Buffer reasons = {0};
    bool doubts = add_doubts(report, run, &reasons);
    buffer_free(&reasons);
    return doubts && run->exit_status == EXIT_PASS ? EXIT_INCONCLUSIVE : run->exit_status;
}

static bool certification_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    Certification *report = CONTAINER_OF(writer, Certification, writer);
    Buffer page = {0};
    certification_front(&page, report, run);
    buffer_drain(&page, out);
    bool written = spool_copy(&report->runs, out, error);
    certification_middle(&page, report, run);
    buffer_drain(&page, out);
    written = written && spool_copy(&report->evidence, out, error);
    certification_back(&page, report);
    buffer_drain(&page, out);
    buffer_free(&page);
    return written;
}

static void certification_free(Writer *writer)
{
    Certification *report = CONTAINER_OF(writer, Certification, writer);
    counters_free(&report->procedures);
    counters_free(&report->specifications);
    counters_free(&report->descriptions);
    counters_free(&report->devices);
    for (size_t i = 0; i < CAVEAT_COUNT; i++)
        counters_free(&report->caveats[i]);
    spool_free(&report->runs);
    spool_free(&report->evidence);
    buffer_free(&report->key);
    free(report->date);
    free(report);
}

Writer *certification_writer_new(const Campaign *campaign, const char *date)
{
    Certification *report = memory_zeroed(1, sizeof(*report));
    report->writer = (Writer){certification_add, certification_finish, certification_free};
    report->campaign = campaign;
    report->date = memory_copy_string(date);
    report->first_time = report->last_time = TIME_UNKNOWN;
    for (size_t i = 0; i < campaign->procedure_count; i++)
        rows_get(&report->procedures, procedure_key(report, campaign->procedures[i]));
    return &report->writer;
}
