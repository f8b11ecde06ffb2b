/* One result in the HTML report: its line in the list and what opens under it. */
#include "report/html/entry.h"

#include "report/describe.h"
#include "report/format.h"
#include "report/html/limits.h"
#include "report/html/markup.h"
#include "report/html/parts.h"
#include "report/names.h"

bool entry_has_panel(const Entry *entry, const Rung *rung)
{
    return entry->detail == DETAIL_FULL || (entry->detail == DETAIL_FAULTS && rung_has_fault(rung));
}

void entry_anchor(Buffer *out, const Entry *entry, const Rung *rung)
{
    markup(out, "r%" PRIu64, entry->number);
    if (!rung->step) {
        markup(out, "-message-%zu", (size_t)(rung->message - entry->result->messages) + 1);
        return;
    }
    markup(out, "-step-");
    for (const char *c = rung->step->id; *c; c++) {
        char lower = ascii_lower(*c);
        if (ascii_is_digit(*c) || (lower >= 'a' && lower <= 'z'))
            buffer_add_char(out, *c);
        else if (*c == '#')
            buffer_add_char(out, '.');
        else
            buffer_printf(out, "_%02x", (unsigned char)*c);
    }
}

/* With no procedure to judge by, how the call went says more than the summary does. */
static Slice headline(const Result *result)
{
    if (result->procedure || !result->outcome.text)
        return slice_of(result->summary);
    Slice text = slice_of(result->outcome.text);
    return slice_take(text, text.length - slice_find(text, SLICE(". ")).length + 1);
}

static void add_line(Buffer *out, const Result *result)
{
    part_verdict(out, result->verdict);
    markup(out, " <b>%s</b> <span>%.*s", result->procedure ? result->procedure->id : "no procedure",
           SLICE_ARGS(headline(result)));
    part_excuse(out, result, result->verdict, result->excuse);
    if (result->outcome.cause)
        markup(out, " <i class='tag cause'>%s</i>", result->outcome.cause);
    if (result->finding_count) {
        markup(out, " <i class='tag'>");
        format_count(out, result->finding_count, "finding");
        markup(out, "</i>");
    }
    markup(out, "</span> <small>");
    describe_kind(out, result);
    const Slice facts[] = {slice_of(result->outcome.state),
                           result->device,
                           slice_of(result->input),
                           result->call_id,
                           result->from,
                           result->to,
                           slice_of(result->ue)};
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        if (facts[i].length)
            markup(out, " · %.*s", SLICE_ARGS(facts[i]));
    markup(out, "</small>");
}

static void add_outcome(Buffer *out, const Result *result)
{
    const Outcome *outcome = &result->outcome;
    if (!outcome->text)
        return;
    markup(out, "<h3>Outcome</h3><p class='outcome'>%s", outcome->text);
    if (outcome->party != PARTY_NONE) {
        markup(out, " <small class='blame'>");
        describe_blame(out, result);
        markup(out, "</small>");
    }
    markup(out, "</p>");
    if (!result->procedure)
        markup(out, "<h3>Why it is not judged</h3><p>%s</p>", result->summary);
}

/* With a ladder, each check links to its step. */
static void add_failures(Buffer *out, const Entry *entry, Ladder ladder)
{
    const Result *result = entry->result;
    size_t limit = entry->detail == DETAIL_LINE ? HTML_LINE_CHECKS : HTML_FINDINGS;
    size_t count = 0;
    for (const Rung *rung = ladder.rungs; rung < ladder.rungs + ladder.count; rung++) {
        for (size_t i = 0; rung->step && i < rung->step->check_count; i++) {
            const Check *check = &rung->step->checks[i];
            if (check->verdict != VERDICT_FAIL || count++ >= limit)
                continue;
            markup(out, count == 1 ? "<h3>Failed checks</h3><ul class='failures'><li>" : "<li>");
            bool linked = entry_has_panel(entry, rung);
            if (linked) {
                markup(out, "<a href='#");
                entry_anchor(out, entry, rung);
                markup(out, "'>");
            }
            markup(out, linked ? "Step %s</a>, " : "Step %s, ", rung->step->id);
            panel_describe(out, &(LineMark){.check = check, .absent = !rung->message});
            part_excuse(out, result, check->verdict, check->excuse);
            markup(out, "<small>");
            if (rung->message) {
                format_place(out, rung->message, check->line);
                markup(out, " · ");
            }
            part_source(out, check->requirement->source, check->requirement->mark);
            markup(out, "</small>");
        }
    }
    if (count > limit)
        markup(out, "<li class='omitted'>and %zu more", count - limit);
    if (count)
        markup(out, "</ul>");
}

static void add_findings(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    size_t limit = entry->detail == DETAIL_LINE ? HTML_LINE_CHECKS : HTML_FINDINGS;
    if (!result->finding_count)
        return;
    markup(out, "<h3>Findings</h3><ul class='findings'>");
    for (size_t i = 0; i < result->finding_count && i < limit; i++) {
        markup(out, "<li>");
        part_finding(out, result, &result->findings[i]);
    }
    if (result->finding_count > limit)
        markup(out, "<li class='omitted'>and %zu more", result->finding_count - limit);
    markup(out, "</ul>");
}

static void add_facts(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    const ProcedureInfo *procedure = result->procedure;
    markup(out, "<h3>Details</h3><dl>");
    if (procedure) {
        markup(out, "<dt>Procedure<dd>%s %s: %s", procedure->spec, procedure->id, procedure->title);
        if (procedure->coverage != COVERAGE_COMPLETE)
            markup(out, "<small>Rules: %s. %s</small>", COVERAGE_TEXTS[procedure->coverage],
                   procedure->limits);
    }
    part_fact(out, "Remark", slice_of(result->remark));
    part_result_facts(out, result);
    markup(out, "<dt>Links<dd><a href='#r%" PRIu64 "'>this result</a>", entry->number);
    if (entry->set_up)
        markup(out, ", <a href='#r%" PRIu64 "'>the call's set-up</a>", entry->set_up);
    markup(out, "</dl>");
}

/* Of a very long call, keeps the start and the faults. Returns how many rungs it dropped. */
static size_t shorten(Ladder *ladder)
{
    size_t kept = 0;
    for (size_t i = 0; i < ladder->count && kept < 2 * (size_t)HTML_RUNGS; i++)
        if (i < HTML_RUNGS || rung_has_fault(&ladder->rungs[i]))
            ladder->rungs[kept++] = ladder->rungs[i];
    size_t dropped = ladder->count - kept;
    ladder->count = kept;
    return dropped;
}

static void add_body(Buffer *out, const Entry *entry)
{
    Ladder ladder = ladder_build(entry->result, entry->arena);
    size_t dropped = shorten(&ladder);
    bool drawn = entry->detail != DETAIL_LINE;
    markup(out, drawn ? "<div class='overview'><div class='about'>" : "<div class='about'>");
    add_outcome(out, entry->result);
    add_failures(out, entry, ladder);
    add_findings(out, entry);
    if (drawn) {
        add_facts(out, entry);
        markup(out, "</div><div class='diagram'>");
        diagram_write(out, entry, ladder);
        markup(out, "</div>");
    }
    markup(out, "</div>");
    if (dropped && drawn)
        markup(out,
               "<p class='omitted'>%zu later messages and steps are left out. "
               "<code>sipverdict show</code> has them all.</p>",
               dropped);
    for (size_t i = 0; i < ladder.count; i++)
        if (entry_has_panel(entry, &ladder.rungs[i]))
            panel_write(out, entry, &ladder.rungs[i]);
    if (entry->detail != DETAIL_FULL)
        markup(out, "<p class='omitted'>%s left out, to keep this page quick.</p>",
               drawn ? "Passed checks and messages without a fault are"
                     : "The ladder and the messages are");
}

void entry_write(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    bool flat = entry->detail == DETAIL_LINE && result->verdict == VERDICT_PASS &&
                !result->finding_count && result->outcome.party == PARTY_NONE;
    markup(out, "<%s id='r%" PRIu64 "' data-procedure='%zu' data-device='%zu' class='result%s'>",
           flat ? "div" : "details", entry->number, entry->procedure_key, entry->device_key,
           flat ? " line" : "");
    if (flat) {
        add_line(out, result);
        markup(out, "</div>\n");
        return;
    }
    markup(out, "<summary class='line'>");
    add_line(out, result);
    markup(out, "</summary>");
    add_body(out, entry);
    markup(out, "</details>\n");
}
