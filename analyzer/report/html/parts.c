/* The pieces that the HTML report and the certification report have in common. */
#include "report/html/parts.h"

#include "report/describe.h"
#include "report/format.h"
#include "report/html/limits.h"
#include "report/html/markup.h"
#include "report/ladder/ladder.h"
#include "report/names.h"

void part_verdict(Buffer *out, Verdict verdict)
{
    markup(out, "<b class='verdict %s'>%s</b>", VERDICT_NAMES[verdict], verdict_words(verdict));
}

void part_excuse(Buffer *out, const Result *result, Verdict verdict, Excuse excuse)
{
    const char *word = excuse == EXCUSE_NONE ? "new" : EXCUSE_NAMES[excuse];
    if (verdict == VERDICT_FAIL && (excuse != EXCUSE_NONE || result->compared))
        markup(out, " <i class='tag %s'>%s</i>", word, word);
}

void part_source(Buffer *out, const char *source, Mark mark)
{
    markup(out, "%s", source);
    if (mark != MARK_SEEN)
        markup(out, " (%s)", MARK_TEXTS[mark]);
}

void part_requirement(Buffer *out, const Requirement *requirement)
{
    part_source(out, requirement->source, requirement->mark);
    if (requirement->changed_by)
        markup(out, " <i class='tag changed'>changed rule</i>");
}

void part_expected(Buffer *out, const Check *check)
{
    markup(out, "%s", check->requirement->expected);
    if (check->wanted.data)
        markup(out, "<br><code>%.*s</code>", SLICE_ARGS(check->wanted));
}

static void add_waiver(Buffer *out, const Waiver *waiver)
{
    markup(out, "<small>Waived%s%s: %s</small>", waiver->until ? " until " : "", waiver->until,
           waiver->reason);
}

void part_found(Buffer *out, const Result *result, const Check *check)
{
    bool looked = check->verdict != VERDICT_NOT_CHECKED && check->verdict != VERDICT_NOT_APPLICABLE;
    if (check->found.length)
        markup(out, "<code>%.*s</code>", SLICE_ARGS(check->found));
    else if (check->found.data || looked)
        markup(out, "<em>%s</em>", check->found.data ? "present, no value" : "absent");
    if (check->reason)
        markup(out, "<small>%s</small>", check->reason);
    if (check->excuse == EXCUSE_WAIVED && result->waivers)
        add_waiver(out, &result->waivers[check->waiver]);
}

void part_finding(Buffer *out, const Result *result, const Finding *finding)
{
    const ResultMessage *message = result_message(result, finding->message_index);
    markup(out, "%s<small><code>%s</code> · ", finding->text, finding->id);
    if (finding->party == PARTY_UE || finding->party == PARTY_NETWORK)
        markup(out, "by the %s · ", PARTY_NAMES[finding->party]);
    if (message)
        format_place(out, message, finding->line);
    else if (finding->frame)
        format_frame(out, result, finding->frame);
    markup(out, "%s", message || finding->frame ? " · " : "");
    part_source(out, finding->source, finding->mark);
    markup(out, "</small>");
    if (finding->waiver)
        add_waiver(out, finding->waiver);
}

void part_fact(Buffer *out, const char *name, Slice value)
{
    if (value.length)
        markup(out, "<dt>%s<dd>%.*s", name, SLICE_ARGS(value));
}

void part_result_facts(Buffer *out, const Result *result)
{
    Buffer text = {0};
    format_timings(&text, &result->outcome);
    part_fact(out, "Timings", buffer_slice(&text));
    buffer_truncate(&text, 0);
    if (result->message_count)
        format_time(&text, result->messages[0].time, result->messages[0].undated);
    part_fact(out, "Start", buffer_slice(&text));
    buffer_free(&text);
    part_fact(out, "From", result->from);
    part_fact(out, "To", result->to);
    part_fact(out, "Call-ID", result->call_id);
    part_fact(out, "UE", slice_of(result->ue ? result->ue : "none in this trace"));
    part_fact(out, "Device", result->device);
    part_fact(out, "Input", slice_of(result->input));
}

void part_procedure(Buffer *out, const ProcedureInfo *procedure)
{
    markup(out, "<h4>%s %s: %s</h4><p>Rules: ", procedure->spec, procedure->id, procedure->title);
    if (procedure->file)
        markup(out, "the user's own, in %s. ", procedure->file);
    for (size_t i = 0; i < procedure->changed_by_count; i++)
        markup(out, "%s %s%s", i ? "" : "changed by", procedure->changed_by[i],
               i + 1 < procedure->changed_by_count ? "," : ". ");
    if (procedure->coverage != COVERAGE_COMPLETE ||
        (!procedure->file && !procedure->changed_by_count))
        markup(out, "%s. ", COVERAGE_TEXTS[procedure->coverage]);
    markup(out, "%s</p>", procedure->limits);
    if (!procedure->reading_count)
        return;
    markup(out, "<p>Readings of its misprints and gaps:</p><ul>");
    for (size_t i = 0; i < procedure->reading_count; i++)
        markup(out, "<li>%s", procedure->readings[i]);
    markup(out, "</ul>");
}

void part_settings(Buffer *out, const RunSettings *settings)
{
    markup(out, "<dt>Tool<dd>sipverdict %s<dt>Rule set<dd>%s<dt>Network mode<dd>%s",
           settings->tool_version, settings->rules_version,
           settings->simulator
               ? "simulator: a network that leaves its table makes the result inconclusive"
               : "live: a network that leaves its table is noted, and the UE is not blamed");
    markup(out, "<dt>Capabilities<dd>%s", settings->capability_count ? "" : "none given");
    for (size_t i = 0; i < settings->capability_count; i++)
        markup(out, "%s%s=%s", i ? ", " : "", settings->capabilities[i].name,
               settings->capabilities[i].supported ? "yes" : "no");
    for (size_t i = 0; i < settings->profile_count; i++)
        markup(out, i ? ", %s" : "<dt>Profiles<dd>%s", settings->profiles[i]);
    for (size_t i = 0; i < settings->test_count; i++)
        markup(out, i ? ", %s" : "<dt>Test cases<dd>%s", settings->tests[i]);
    for (size_t i = 0; i < settings->tolerance_count; i++)
        markup(out, i ? ", %s" : "<dt>Tolerances<dd>%s", settings->tolerances[i]);
}

static void add_waiver_scope(Buffer *out, const Waiver *waiver)
{
    const char *const names[] = {"procedure", "step", "field", "finding", "device"};
    const char *const patterns[] = {waiver->procedure, waiver->step, waiver->field, waiver->finding,
                                    waiver->device};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (patterns[i])
            markup(out, "%s%s <code>%s</code>", count++ ? ", " : "", names[i], patterns[i]);
}

void part_waivers(Buffer *out, const Run *run)
{
    markup(out, "<table><thead><tr><th>Applies to<th>Reason<th>Until<th>State<tbody>");
    for (size_t i = 0; i < run->waiver_count; i++) {
        const Waiver *waiver = &run->waivers[i];
        markup(out, "<tr><td>");
        add_waiver_scope(out, waiver);
        markup(out, "<td>%s<td class='tight'>%s<td class='tight'>", waiver->reason,
               waiver->until ? waiver->until : "no end");
        if (waiver->expired || !waiver->uses) {
            markup(out, "<b>%s</b>", waiver->expired ? "expired" : "unused");
        } else {
            markup(out, "used ");
            format_count(out, waiver->uses, "time");
        }
    }
    markup(out, "</table>\n");
}

void part_rows_left_out(Buffer *out, const Counters *rows)
{
    if (rows->left_out)
        markup(out,
               "<p class='omitted'>This list is limited to %u entries; %" PRIu64
               " further occurrences are left out of it.</p>",
               HTML_DISTINCT_ROWS, rows->left_out);
}

size_t count_incomplete(const Run *run)
{
    size_t count = 0;
    for (size_t i = 0; i < run->input_count; i++)
        count += !input_is_complete(run->inputs[i]);
    return count;
}
