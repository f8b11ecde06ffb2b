/* The Markdown summary of a CI job. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "report/ci/ci.h"
#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/glance.h"
#include "report/limits.h"
#include "report/names.h"
#include "report/spool.h"

enum { PHRASE_LENGTH = 400, SHOWN_ITEMS = 50 };

/* Each group has room of its own, so that nothing crowds out the failures. */
typedef enum {
    GROUP_BROKEN,
    GROUP_FAILED,
    GROUP_INCONCLUSIVE,
    GROUP_EXCUSED,
    GROUP_REMARKS,
    GROUPS
} Group;

typedef struct {
    Writer writer;
    Glance glance;
    Buffer details[GROUPS];
    uint64_t left_out[GROUPS];
    Buffer phrase; /* raw text on its way to add_phrase() */
    Buffer out;
    size_t items; /* of the list being written */
} Markdown;

static void add_text(Buffer *out, Slice text)
{
    Slice start = utf8_take(text, PHRASE_LENGTH);
    escape_markdown(out, start);
    if (start.length < text.length)
        buffer_add(out, SLICE("..."));
}

/* Writes nothing for an empty phrase. */
static void add_phrase(Markdown *markdown, Buffer *out, const char *before, const char *after)
{
    if (!markdown->phrase.length)
        return;
    buffer_add_string(out, before);
    add_text(out, buffer_slice(&markdown->phrase));
    buffer_add_string(out, after);
    buffer_truncate(&markdown->phrase, 0);
}

static void add_check(Markdown *markdown, Buffer *out, const Result *result, const StepResult *step,
                      const Check *check)
{
    const Requirement *requirement = check->requirement;
    const ResultMessage *message = result_message(result, step->message_index);
    Buffer *phrase = &markdown->phrase;
    buffer_printf(phrase, "%s %s, %s", step->id, step->message, requirement->field);
    add_phrase(markdown, out, "  - Step ", "");
    if (message)
        format_place(phrase, message, check->line);
    add_phrase(markdown, out, " (", ")");
    buffer_add_string(phrase, requirement->expected);
    if (check->wanted.length) {
        buffer_add(phrase, SLICE(": "));
        buffer_add(phrase, check->wanted);
    }
    add_phrase(markdown, out, ": expected ", "");
    buffer_add(phrase, check->found.length ? check->found : SLICE("nothing"));
    add_phrase(markdown, out, "; found ", ".");
    describe_source(phrase, requirement->source, requirement->mark);
    add_phrase(markdown, out, " Source: ", ".");
    if (check->excuse == EXCUSE_WAIVED)
        describe_waiver(phrase, &result->waivers[check->waiver]);
    else if (result->compared)
        buffer_add_string(out, check->excuse ? " Known." : " **New.**");
    add_phrase(markdown, out, " **Waived:** ", "");
    buffer_add_char(out, '\n');
}

static void add_verdict(Markdown *markdown, Buffer *out, const Result *result)
{
    buffer_printf(out, "**%s**", describe_verdict(result->verdict, result->excuse));
    if (result->verdict == VERDICT_INCONCLUSIVE && result->excuse != EXCUSE_NONE)
        buffer_printf(out, " (%s)", EXCUSE_NAMES[result->excuse]);
    buffer_add_string(&markdown->phrase, result->misfit);
    add_phrase(markdown, out, " (the procedure does not fit: ", ")");
    if (result->procedure)
        buffer_add_string(&markdown->phrase, result->procedure->id);
    add_phrase(markdown, out, " ", "");
}

static bool health_leads(const Result *result)
{
    return !result->verdict_leads && !result->continues;
}

static void add_heading(Markdown *markdown, Buffer *out, const Result *result)
{
    Buffer *phrase = &markdown->phrase;
    buffer_add(out, SLICE("- "));
    if (health_leads(result))
        buffer_printf(out, "**%s**", describe_health(result->outcome.health));
    else
        add_verdict(markdown, out, result);
    describe_kind(phrase, result);
    add_phrase(markdown, out, " ", " in ");
    buffer_printf(phrase, "%s, Call-ID ", result->input);
    buffer_add(phrase, result->call_id);
    add_phrase(markdown, out, "", "");
    if (health_leads(result)) {
        buffer_add_string(phrase, result->outcome.text);
        add_phrase(markdown, out, ": ", "");
        buffer_add(out, SLICE("\n  - "));
        add_verdict(markdown, out, result);
    }
    buffer_add_string(phrase, result->summary);
    add_phrase(markdown, out, ": ", "");
    buffer_add_char(out, '\n');
}

static void add_details(Markdown *markdown, Buffer *out, const Result *result)
{
    Buffer *phrase = &markdown->phrase;
    add_heading(markdown, out, result);
    size_t shown = 0;
    for (size_t s = 0; s < result->step_count; s++)
        for (size_t c = 0; c < result->steps[s].check_count; c++)
            if (result->steps[s].checks[c].verdict == VERDICT_FAIL && shown++ < SHOWN_ITEMS)
                add_check(markdown, out, result, &result->steps[s], &result->steps[s].checks[c]);
    for (size_t i = 0; i < result->finding_count; i++) {
        if (shown++ < SHOWN_ITEMS)
            describe_finding(phrase, result, &result->findings[i]);
        add_phrase(markdown, out, "  - Finding, ", "\n");
    }
    if (shown > SHOWN_ITEMS)
        buffer_printf(out, "  - and %zu more\n", shown - SHOWN_ITEMS);
    if (!health_leads(result))
        buffer_add_string(phrase, result->outcome.text);
    add_phrase(markdown, out, "  - Outcome: ", "\n");
    describe_blame(phrase, result);
    add_phrase(markdown, out, "  - Fault: ", "\n");
    format_timings(phrase, &result->outcome);
    add_phrase(markdown, out, "  - Timing: ", "\n");
    buffer_add_string(phrase, result->remark);
    add_phrase(markdown, out, "  - Choice of procedure: ", "\n");
}

static Group group_of(const Result *result)
{
    if (health_leads(result) && health_is_bad(result->outcome.health))
        return GROUP_BROKEN;
    if (result->verdict == VERDICT_PASS)
        return GROUP_REMARKS;
    if (result->excuse != EXCUSE_NONE)
        return GROUP_EXCUSED;
    return result->verdict == VERDICT_FAIL ? GROUP_FAILED : GROUP_INCONCLUSIVE;
}

static void markdown_add(Writer *writer, const Result *result)
{
    Markdown *markdown = CONTAINER_OF(writer, Markdown, writer);
    glance_add(&markdown->glance, result);
    Group group = group_of(result);
    if (group == GROUP_REMARKS && !result->finding_count && !result->misfit &&
        result->outcome.party == PARTY_NONE)
        return;
    if (markdown->details[group].length < MARKDOWN_DETAIL_LIMIT)
        add_details(markdown, &markdown->details[group], result);
    else
        markdown->left_out[group]++;
}

/* Makes an item of the phrase, under the title if it is the first. */
static void add_item(Markdown *markdown, const char *title, const char *label)
{
    if (!markdown->items)
        buffer_printf(&markdown->out, "\n### %s\n\n", title);
    if (markdown->items++ < SHOWN_ITEMS) {
        buffer_printf(&markdown->out, "- %s", label);
        add_phrase(markdown, &markdown->out, " ", "\n");
    }
    buffer_truncate(&markdown->phrase, 0);
}

static void end_items(Markdown *markdown)
{
    if (markdown->items > SHOWN_ITEMS)
        buffer_printf(&markdown->out, "- and %zu more\n", markdown->items - SHOWN_ITEMS);
    markdown->items = 0;
}

static void add_problem(void *context, ProblemKind kind, Slice sentence)
{
    Markdown *markdown = context;
    buffer_add(&markdown->phrase, sentence);
    add_item(markdown, "Warnings", kind == PROBLEM_ERROR ? "**Error:**" : "Warning:");
}

static void add_problems(Markdown *markdown, const Run *run)
{
    for (size_t i = 0; i < run->input_count; i++)
        if (input_is_unreadable(run->inputs[i]))
            describe_input(run->inputs[i], add_problem, markdown);
    for (size_t i = 0; i < run->notice_count; i++)
        add_problem(markdown, PROBLEM_WARNING, slice_of(run->notices[i]));
    for (size_t i = 0; i < run->input_count; i++)
        if (!input_is_unreadable(run->inputs[i]))
            describe_input(run->inputs[i], add_problem, markdown);
    end_items(markdown);
}

static void add_changes(Markdown *markdown, const char *title, FieldChanges changes)
{
    for (size_t i = 0; i < changes.count; i++) {
        const FieldChange *change = &changes.items[i];
        describe_field(&markdown->phrase, change->procedure, slice_of(change->step), change->field);
        add_item(markdown, title, "In");
    }
    end_items(markdown);
}

static void add_regressions(Markdown *markdown, const Run *run)
{
    const Comparison *comparison = run->comparison;
    const char *title = run->fail_on & FAIL_ON_REGRESSIONS
                            ? "Regressions"
                            : "Regressions (they count only with --fail-on regressions)";
    for (size_t i = 0; i < comparison->regression_count; i++) {
        const Regression *regression = &comparison->regressions[i];
        buffer_printf(&markdown->phrase, "%s: %s", regression->subject, regression->text);
        add_item(markdown, title, regression->doubtful ? "In doubt:" : "**Worse:**");
    }
    end_items(markdown);
}

static void add_procedures(Markdown *markdown, const Counters *procedures)
{
    Buffer *out = &markdown->out;
    if (procedures->count)
        buffer_add_string(out, "\n| Procedure | Pass | Fail | Inconclusive | Coverage |\n"
                               "|---|--:|--:|--:|---|\n");
    for (size_t i = 0; i < procedures->count; i++) {
        const uint64_t *counts = procedures->rows[i]->counts;
        uint64_t coverage = counts[GLANCE_COVERAGE];
        buffer_add(out, SLICE("| "));
        add_text(out, procedures->rows[i]->key);
        buffer_printf(out, " | %" PRIu64 " | %" PRIu64 " | %" PRIu64 " | %s |\n",
                      counts[GLANCE_PASS], counts[GLANCE_FAIL], counts[GLANCE_INCONCLUSIVE],
                      coverage == COVERAGE_COMPLETE ? "" : COVERAGE_TEXTS[coverage]);
    }
}

static void add_tests(Markdown *markdown, TestTable *tests)
{
    Buffer *out = &markdown->out;
    test_table_sort(tests);
    if (tests->rows.count)
        buffer_add_string(out, "\n| Test case | Device | Runs | Pass | Fail | Inconclusive | |\n"
                               "|---|---|--:|--:|--:|--:|---|\n");
    for (size_t i = 0; i < tests->rows.count; i++) {
        TestRow row = test_table_row(tests, i);
        buffer_add(out, SLICE("| "));
        add_text(out, row.test);
        buffer_add(out, SLICE(" | "));
        add_text(out, row.device);
        buffer_printf(out, " | %" PRIu64 " | %" PRIu64 " | %" PRIu64 " | %" PRIu64 " | %s |\n",
                      row.runs, row.passed, row.failed, row.inconclusive, row.remark);
    }
}

static void add_ranking(Markdown *markdown, const Ranking *ranking, const char *title)
{
    Buffer *out = &markdown->out;
    if (ranking->labels.count)
        buffer_printf(out, "\n| %s | Calls | Devices |\n|---|--:|---|\n", title);
    for (size_t i = 0; i < ranking->labels.count && i < GLANCE_SHOWN_ROWS; i++) {
        const Counter *row = ranking->labels.rows[i];
        buffer_add(out, SLICE("| "));
        add_text(out, row->key);
        buffer_printf(out, " | %" PRIu64, row->counts[0]);
        glance_devices(&markdown->phrase, ranking, row);
        add_phrase(markdown, out, " | ", " |\n");
    }
    if (glance_rest(ranking))
        buffer_printf(out, "| others | %" PRIu64 " | |\n", glance_rest(ranking));
}

static void add_groups(Markdown *markdown)
{
    static const char *const TITLES[GROUPS] = {
        [GROUP_BROKEN] = "Did not work",          [GROUP_FAILED] = "Failed",
        [GROUP_INCONCLUSIVE] = "Inconclusive",    [GROUP_EXCUSED] = "Waived or known",
        [GROUP_REMARKS] = "Passed, with remarks",
    };
    for (Group group = 0; group < GROUPS; group++) {
        if (markdown->details[group].length)
            buffer_printf(&markdown->out, "\n### %s\n\n%s", TITLES[group],
                          markdown->details[group].data);
        if (markdown->left_out[group])
            buffer_printf(&markdown->out, "- and %" PRIu64 " more, which the other reports have\n",
                          markdown->left_out[group]);
    }
}

static bool markdown_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    (void)error;
    Markdown *markdown = CONTAINER_OF(writer, Markdown, writer);
    Glance *glance = &markdown->glance;
    buffer_printf(&markdown->out, "## sipverdict: %s%s\n\n", describe_status(run->exit_status),
                  run->partial ? " (partial)" : "");
    describe_unread(&markdown->phrase, run);
    add_phrase(markdown, &markdown->out, "**Not complete:** ", "\n\n");
    if (!glance->verdict_leads)
        describe_health_totals(&markdown->phrase, run);
    add_phrase(markdown, &markdown->out, "**Health:** ", ".\n\n");
    describe_totals(&markdown->out, run);
    buffer_add_string(&markdown->out, run->redacted ? ". Identifiers are replaced.\n" : ".\n");
    for (size_t i = 0; i < run->settings_count && i < SHOWN_ITEMS; i++) {
        describe_settings(&markdown->phrase, &run->settings[i]);
        add_phrase(markdown, &markdown->out, "Judged in ", ".\n");
    }
    if (run->comparison)
        add_regressions(markdown, run);
    add_procedures(markdown, &glance->procedures);
    add_tests(markdown, &glance->tests);
    add_problems(markdown, run);
    if (run->comparison) {
        add_changes(markdown, "New failures", run->comparison->added);
        add_changes(markdown, "Fixed since the baseline", run->comparison->fixed);
        add_changes(markdown, "Failed in the baseline, not tested now", run->comparison->untested);
    }
    glance_sort(glance);
    for (size_t i = 0; glance->calls >= GLANCE_MINIMUM_CALLS && i < RANK_COUNT; i++)
        add_ranking(markdown, &glance->rankings[i], RANKING_TITLES[i]);
    add_groups(markdown);
    buffer_drain(&markdown->out, out);
    return true;
}

static void markdown_free(Writer *writer)
{
    Markdown *markdown = CONTAINER_OF(writer, Markdown, writer);
    glance_free(&markdown->glance);
    for (Group group = 0; group < GROUPS; group++)
        buffer_free(&markdown->details[group]);
    buffer_free(&markdown->phrase);
    buffer_free(&markdown->out);
    free(markdown);
}

Writer *markdown_writer_new(void)
{
    Markdown *markdown = memory_zeroed(1, sizeof(*markdown));
    markdown->writer = (Writer){markdown_add, markdown_finish, markdown_free};
    return &markdown->writer;
}
