/* What the HTML report says of a result in words, above and beside its ladder. */
#include "report/html/account.h"

#include "report/describe.h"
#include "report/format.h"
#include "report/html/badge.h"
#include "report/html/limits.h"
#include "report/html/links.h"
#include "report/html/markup.h"
#include "report/html/parts.h"
#include "report/html/plot.h"
#include "report/ladder/hops.h"
#include "report/names.h"
#include "result/evidence.h"
#include "result/purpose.h"

void account_outcome(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    if (!result->outcome.text)
        return;
    Slice first = first_sentence(result->outcome.text);
    size_t start = out->length;
    markup(out, "<p class='outcome'>");
    if (result->verdict_leads && !result->continues && result->outcome.health != HEALTH_UNKNOWN)
        badge_health(out, result->outcome.health);
    markup(out, " <b>%.*s</b>%s", SLICE_ARGS(first), result->outcome.text + first.length);
    if (result->outcome.party != PARTY_NONE) {
        markup(out, " <small class='blame'>");
        describe_blame(out, result);
        markup(out, "</small>");
    }
    markup(out, "</p>");
    link_frames(out, start, entry);
}

static void add_hop(Buffer *out, const Entry *entry, const PathHop *hop)
{
    const CallPath *path = entry->result->path;
    Buffer from = {0};
    Buffer to = {0};
    describe_node(&from, &path->nodes[hop->from]);
    describe_node(&to, &path->nodes[hop->to]);
    markup(out, "<li>%s → %s<small>", from.data, to.data);
    size_t start = out->length;
    format_frame(out, entry->result, hop->frame);
    link_frames(out, start, entry);
    markup(out, ": ");
    describe_hop_course(out, hop);
    markup(out, "</small>");
    for (size_t i = 0; i < hop->change_count && i < HTML_FINDINGS; i++)
        markup(out, "<small class='change'>%s %s</small>", from.data, hop->changes[i]);
    buffer_free(&from);
    buffer_free(&to);
}

static void add_hops(Buffer *out, const Entry *entry)
{
    const CallPath *path = entry->result->path;
    if (!path || path->hop_count < 2)
        return;
    markup(out, "<section><h3>Hops</h3><ol class='hops'>");
    for (size_t i = 0; i < path->hop_count && i < HTML_RUNGS; i++)
        add_hop(out, entry, &path->hops[i]);
    markup(out, "</ol></section>");
}

static void add_step_link(Buffer *out, const Entry *entry, const StepResult *step)
{
    const Rung *rung = NULL;
    for (size_t i = 0; !rung && i < entry->ladder.count; i++)
        rung = entry->ladder.rungs[i].step == step ? &entry->ladder.rungs[i] : NULL;
    bool linked = rung && entry_has_panel(entry, rung);
    if (linked) {
        markup(out, "<a href='#");
        entry_anchor(out, entry, rung);
        markup(out, "'>");
    }
    markup(out, linked ? "Step %s</a>" : "Step %s", step->id);
}

static void add_purposes(Buffer *out, const Entry *entry)
{
    const ProcedureInfo *procedure = entry->result->procedure;
    if (!procedure || !procedure->purpose_count || entry->detail == DETAIL_LINE)
        return;
    markup(out, "<ul class='purposes'>");
    for (size_t i = 0; i < procedure->purpose_count; i++) {
        const Purpose *purpose = &procedure->purposes[i];
        PurposeVerdict sum = purpose_verdict(entry->result, purpose);
        markup(out, "<li>");
        badge_judgement(out, entry->result, sum.verdict, sum.excuse);
        markup(out, " <b>Purpose %s:</b> %s ", purpose->id, purpose->text);
        if (sum.step)
            add_step_link(out, entry, sum.step);
    }
    markup(out, "</ul>");
}

static void add_failure(Buffer *out, const Entry *entry, const StepResult *step, const Check *check)
{
    const Result *result = entry->result;
    const ResultMessage *message = result_message(result, step->message_index);
    markup(out, "<li class='%s'>", verdict_class(check->verdict, check->excuse));
    add_step_link(out, entry, step);
    size_t start = out->length;
    markup(out, ", ");
    panel_describe(out, &(LineMark){.check = check, .absent = !message});
    part_excuse(out, result, check->verdict, check->excuse);
    markup(out, "<small>");
    if (message) {
        format_place(out, message, check->line);
        markup(out, " · ");
    }
    link_frames(out, start, entry);
    part_requirement(out, check->requirement);
    markup(out, "</small>");
}

/* What fails the job comes first, then what is known, then what is waived. */
static void add_failures(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    size_t limit = entry->detail == DETAIL_LINE ? HTML_LINE_CHECKS : HTML_FINDINGS;
    size_t count = 0;
    markup(out, "<ul class='failures'>");
    for (Excuse excuse = EXCUSE_NONE; excuse <= EXCUSE_WAIVED; excuse++) {
        for (size_t s = 0; s < result->step_count; s++) {
            const StepResult *step = &result->steps[s];
            for (size_t i = 0; step->verdict == VERDICT_FAIL && i < step->check_count; i++) {
                const Check *check = &step->checks[i];
                if (check->verdict == VERDICT_FAIL && check->excuse == excuse && count++ < limit)
                    add_failure(out, entry, step, check);
            }
        }
    }
    if (count > limit)
        markup(out, "<li class='omitted'>and %zu more", count - limit);
    markup(out, "</ul>");
}

static void add_verdict(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    const ProcedureInfo *procedure = result->procedure;
    markup(out, "<section><h3>Verdict</h3><p>");
    badge_judgement(out, result, result->verdict, result->excuse);
    if (procedure)
        markup(out, " %s %s: %s</p>", procedure->spec, procedure->id, procedure->title);
    else
        markup(out, " no procedure</p>");
    size_t start = out->length;
    if (result->misfit)
        markup(out, "<p class='misfit'>%s</p>", result->misfit);
    if (result->verdict != VERDICT_FAIL)
        markup(out, "<p>%s</p>", result->summary);
    link_frames(out, start, entry);
    add_purposes(out, entry);
    if (result->verdict == VERDICT_FAIL)
        add_failures(out, entry);
    markup(out, "</section>");
}

static void add_findings(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    size_t limit = entry->detail == DETAIL_LINE ? HTML_LINE_CHECKS : HTML_FINDINGS;
    if (!result->finding_count)
        return;
    size_t start = out->length;
    markup(out, "<section><h3>Findings</h3><ul class='findings'>");
    for (size_t i = 0; i < result->finding_count && i < limit; i++) {
        markup(out, "<li>");
        part_finding(out, result, &result->findings[i]);
    }
    if (result->finding_count > limit)
        markup(out, "<li class='omitted'>and %zu more", result->finding_count - limit);
    markup(out, "</ul></section>");
    link_frames(out, start, entry);
}

static void add_rules(Buffer *out, const ProcedureInfo *procedure)
{
    if (procedure->coverage != COVERAGE_COMPLETE)
        markup(out, "<dt>Rules<dd>%s<small>%s</small>", COVERAGE_TEXTS[procedure->coverage],
               procedure->limits);
    part_fact(out, "Defined in", slice_of(procedure->file));
    for (size_t i = 0; i < procedure->changed_by_count; i++)
        markup(out, i ? ", %s" : "<dt>Changed by<dd>%s", procedure->changed_by[i]);
}

static void add_facts(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    markup(out, "<section><h3>Details</h3><dl>");
    Buffer phases = {0};
    describe_phases(&phases, result->path);
    part_fact(out, "Set-up", buffer_slice(&phases));
    buffer_free(&phases);
    part_fact(out, "Bearer", slice_of(evidence_summary(result)));
    if (!result->continues || result->verdict_leads)
        part_result_facts(out, result);
    part_fact(out, "Remark", slice_of(result->remark));
    if (result->procedure)
        add_rules(out, result->procedure);
    markup(out, "<dt>Links<dd><a href='#r%" PRIu64 "'>this result</a>", entry->number);
    if (entry->set_up)
        markup(out, ", <a href='#r%" PRIu64 "'>the call's set-up</a>", entry->set_up);
    markup(out, "</dl></section>");
}

void account_details(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    bool drawn = entry->detail != DETAIL_LINE;
    if (result->verdict_leads)
        add_verdict(out, entry);
    if (drawn && result->media_count) {
        markup(out, "<section id='r%" PRIu64 "-media'><h3>Media</h3>", entry->number);
        plots_write(out, result);
        markup(out, "</section>");
    }
    if (!result->verdict_leads)
        add_verdict(out, entry);
    add_findings(out, entry);
    if (drawn) {
        add_hops(out, entry);
        add_facts(out, entry);
    }
}
