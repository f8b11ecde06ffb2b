/* The certification report's record of one run: every step and every check. */
#include "report/describe.h"
#include "report/format.h"
#include "report/html/certification.h"
#include "report/html/markup.h"
#include "report/html/parts.h"
#include "report/ladder/ladder.h"
#include "report/names.h"

static const char *procedure_id(const Result *result)
{
    return result->procedure ? result->procedure->id : "none";
}

static void add_caveat(Certification *report, Caveat caveat, const Result *result,
                       const StepResult *step, const char *field, const char *why)
{
    buffer_truncate(&report->key, 0);
    markup(&report->key, "<td>%s<td>%.*s<td>%s<td>", procedure_id(result),
           SLICE_ARGS(step_table_id(step)), why);
    buffer_add_char(&report->key, '\0');
    markup(&report->key, "%s", field);
    rows_count(&report->caveats[caveat], buffer_slice(&report->key), report->count, step->verdict);
}

static void count_check(Certification *report, const Result *result, const StepResult *step,
                        const Check *check)
{
    const Requirement *rule = check->requirement;
    if (check->verdict == VERDICT_NOT_CHECKED || check->verdict == VERDICT_INCONCLUSIVE)
        add_caveat(report, CAVEAT_NOT_CHECKED, result, step, rule->field, check->reason);
    else if (check->verdict == VERDICT_NOTE)
        add_caveat(report, CAVEAT_NOTE, result, step, rule->field, check->reason);
    if (rule->mark != MARK_SEEN &&
        (check->verdict == VERDICT_PASS || check->verdict == VERDICT_FAIL))
        add_caveat(report, CAVEAT_UNSEEN_RULE, result, step, rule->field, MARK_NAMES[rule->mark]);
    if (check->excuse == EXCUSE_WAIVED && result->waivers)
        add_caveat(report, CAVEAT_WAIVED, result, step, rule->field,
                   result->waivers[check->waiver].reason);
}

static void count_step(Certification *report, const Result *result, const StepResult *step)
{
    if (step->unexercised)
        add_caveat(report, CAVEAT_NOT_EXERCISED, result, step, step->message, step->reason);
    else if (step->reason && step->verdict == VERDICT_NOTE)
        add_caveat(report, CAVEAT_NOTE, result, step, step->message, step->reason);
    else if (step->verdict == VERDICT_NOT_CHECKED || step->verdict == VERDICT_INCONCLUSIVE)
        add_caveat(report, CAVEAT_NOT_CHECKED, result, step, step->message, step->reason);
    for (size_t i = 0; i < step->check_count; i++)
        count_check(report, result, step, &step->checks[i]);
}

static void add_check(Buffer *out, const Result *result, const ResultMessage *message,
                      const Check *check)
{
    markup(out, "<tr class='%s'><td>%s<td>", VERDICT_NAMES[check->verdict],
           check->requirement->field);
    part_expected(out, check);
    markup(out, "<td>");
    part_found(out, result, check);
    Slice line =
        message && check->verdict == VERDICT_FAIL ? message_line(message, check->line) : NO_SLICE;
    if (line.length)
        markup(out, "<small>In: <code>%.*s</code></small>", SLICE_ARGS(line));
    markup(out, "<td>");
    if (message && message_line_number(message, check->line))
        markup(out, "%u", message_line_number(message, check->line));
    markup(out, "<td>");
    part_source(out, check->requirement->source, check->requirement->mark);
    markup(out, "<td>");
    part_verdict(out, check->verdict);
    markup(out, "\n");
}

/* The step's heading is the head of its table, so that it is repeated on a new page. */
static void add_step(Certification *report, const Result *result, const StepResult *step)
{
    Buffer *out = &report->evidence.text;
    const ResultMessage *message = result_message(result, step->message_index);
    markup(out,
           "<table class='evidence'><colgroup><col><col><col><col><col><col></colgroup><thead>"
           "<tr><th colspan='5'>Run %" PRIu64 ", step %s: %s from the %s<small>",
           report->count, step->id, step->message, SENDER_NAMES[step->sender]);
    buffer_truncate(&report->key, 0);
    if (message)
        message_describe(&report->key, result, message);
    markup(out, "%s%s%s</small><th>", message ? report->key.data : "not in the trace",
           step->reason ? "; " : "", step->reason);
    part_verdict(out, step->verdict);
    if (step->check_count)
        markup(out, "<tr><th>Field<th>Expected<th>Found<th>Line<th>Source<th>Verdict<tbody>\n");
    for (size_t i = 0; i < step->check_count; i++)
        add_check(out, result, message, &step->checks[i]);
    markup(out, "</table>\n");
}

static void add_verdict(Buffer *out, const Result *result)
{
    part_verdict(out, result->verdict);
    if (result->excuse == EXCUSE_WAIVED)
        markup(out, " <i class='tag'>waived</i>");
}

static void add_heading(Buffer *out, const Result *result, uint64_t number)
{
    const ProcedureInfo *procedure = result->procedure;
    markup(out, "<section class='run' id='run-%" PRIu64 "'><h3>Run %" PRIu64 ": %s %s</h3>", number,
           number, procedure ? procedure->id : "no procedure fits",
           procedure ? procedure->title : "");
    markup(out, "<dl><dt>Verdict<dd>");
    add_verdict(out, result);
    part_fact(out, "Summary", slice_of(result->summary));
    part_fact(out, "Outcome", slice_of(result->outcome.text));
    part_fact(out, "Remark", slice_of(result->remark));
    part_result_facts(out, result);
    for (size_t i = 0; i < result->finding_count; i++) {
        markup(out, "<dt>Finding<dd>");
        part_finding(out, result, &result->findings[i]);
    }
    markup(out, "</dl>\n");
}

void evidence_add(Certification *report, const Result *result)
{
    Buffer *runs = &report->runs.text;
    markup(runs, "<tr><td><a href='#run-%" PRIu64 "'>%" PRIu64 "</a><td class='tight'>%s<td>%s<td>",
           report->count, report->count, procedure_id(result), result->input);
    markup(runs, "%s<td class='tight'>", result->summary);
    add_verdict(runs, result);
    markup(runs, "\n");
    spool_settle(&report->runs);

    add_heading(&report->evidence.text, result, report->count);
    for (size_t i = 0; i < result->step_count; i++) {
        count_step(report, result, &result->steps[i]);
        add_step(report, result, &result->steps[i]);
        spool_settle(&report->evidence);
    }
    markup(&report->evidence.text, "</section>\n");
    spool_settle(&report->evidence);
}
