/* What stands above the HTML report's lists: warnings, the baseline and the summary. */
#include "report/html/overview.h"

#include "report/describe.h"
#include "report/format.h"
#include "report/html/markup.h"
#include "report/html/parts.h"

enum { WARNINGS_ON_TOP = 5 };

static void add_notices(Buffer *out, const Run *run)
{
    Buffer items = {0};
    for (size_t i = 0; i < run->notice_count; i++)
        markup(&items, "<li>%s", run->notices[i]);
    size_t count = 0;
    for (size_t i = 0; i < run->input_count; i++) {
        const InputSummary *input = run->inputs[i];
        if (input_is_unreadable(input) && count++ < WARNINGS_ON_TOP)
            markup(&items, "<li><b>%s could not be read:</b> %s", input->path, input->error);
    }
    for (size_t i = 0; i < run->input_count; i++)
        for (size_t w = 0; w < run->inputs[i]->warning_count; w++)
            if (!run->inputs[i]->passed_over && count++ < WARNINGS_ON_TOP)
                markup(&items, "<li>%s: %s", run->inputs[i]->path, run->inputs[i]->warnings[w]);
    if (count > WARNINGS_ON_TOP)
        markup(&items, "<li>and %zu more, under <a href='#inputs'>Inputs</a>",
               count - WARNINGS_ON_TOP);
    if (items.length)
        buffer_printf(out, "<aside class='notices'><h2>Warnings</h2><ul>%s</ul></aside>\n",
                      items.data);
    buffer_free(&items);
}

static void add_changes(Buffer *out, FieldChanges changes, const char *class, const char *words)
{
    for (size_t i = 0; i < changes.count && i < HTML_DISTINCT_ROWS; i++) {
        const FieldChange *change = &changes.items[i];
        markup(out,
               "<tr><td><b class='verdict %s'>%s</b><td>%s<td>%s<td>%s<td class='count'>%" PRIu64
               "<td class='count'>%" PRIu64,
               class, words, change->procedure, change->step, change->field, change->before,
               change->now);
    }
    if (changes.count > HTML_DISTINCT_ROWS)
        markup(out, "<tr><td colspan='6'>and %zu more %s", changes.count - HTML_DISTINCT_ROWS,
               words);
}

static void add_regressions(Buffer *out, const Run *run)
{
    const Comparison *comparison = run->comparison;
    if (!comparison->regression_count)
        return;
    markup(out, "<aside class='notices' id='regressions'><h2>Worse than the baseline%s</h2><ul>",
           run->fail_on & FAIL_ON_REGRESSIONS ? "" : " (--fail-on regressions makes these count)");
    for (size_t i = 0; i < comparison->regression_count && i < HTML_DISTINCT_ROWS; i++)
        markup(out, "<li><b>%s:</b> %s", comparison->regressions[i].subject,
               comparison->regressions[i].text);
    if (comparison->regression_count > HTML_DISTINCT_ROWS)
        markup(out, "<li>and %zu more", comparison->regression_count - HTML_DISTINCT_ROWS);
    markup(out, "</ul></aside>\n");
}

static void add_comparison(Buffer *out, const Comparison *comparison)
{
    markup(out,
           "<details class='card' id='baseline'%s><summary>Compared with %s: %zu new, %zu fixed, "
           "%zu still failing, %zu not tested again</summary><div class='scroll'><table><thead><tr>"
           "<th>Change<th>Procedure<th>Step<th>Field<th class='count'>Failures before"
           "<th class='count'>Now<tbody>",
           comparison->added.count || comparison->fixed.count ? " open" : "", comparison->path,
           comparison->added.count, comparison->fixed.count, comparison->known.count,
           comparison->untested.count);
    add_changes(out, comparison->added, "fail", "new");
    add_changes(out, comparison->fixed, "pass", "fixed");
    add_changes(out, comparison->known, "known", "known");
    add_changes(out, comparison->untested, "not-checked", "not tested");
    markup(out, "</table></div></details>\n");
}

static void add_tests(Buffer *out, TestTable *tests)
{
    test_table_sort(tests);
    markup(out, "<details class='card' id='tests' open><summary>Test cases</summary><div "
                "class='scroll'><table>"
                "<thead><tr><th>Test case<th>Device<th class='count'>Runs<th class='count'>Passed"
                "<th class='count'>Failed<th class='count'>Inconclusive<tbody>");
    for (size_t i = 0; i < tests->rows.count; i++) {
        TestRow row = test_table_row(tests, i);
        markup(out,
               "<tr><td><b>%.*s</b><small>%s</small><td>%.*s<td class='count'>%" PRIu64
               "<td class='count'>%" PRIu64 "<td class='count'>%" PRIu64
               "<td class='count'>%" PRIu64,
               SLICE_ARGS(row.test), row.remark, SLICE_ARGS(row.device), row.runs, row.passed,
               row.failed, row.inconclusive);
    }
    markup(out, "</table></div>");
    part_rows_left_out(out, &tests->rows);
    markup(out, "</details>\n");
}

static void add_rates(Buffer *out, const Figures *figures)
{
    const uint64_t *totals = figures->totals;
    markup(out, "<table id='rates'><thead><tr><th>Rate<th class='count'>Share<th class='count'>"
                "Count<tbody>");
    for (const Rate *rate = RATES; rate < RATES + RATE_COUNT; rate++) {
        if (!totals[rate->whole])
            continue;
        markup(out, "<tr><td>%s<td class='count'>", rate->title);
        figures_percent(out, figures, rate);
        markup(out, " %%<td class='count'>%" PRIu64 " of %" PRIu64, totals[rate->part],
               totals[rate->whole]);
    }
    if (totals[TOTAL_UNFINISHED] || totals[TOTAL_REDIRECTED])
        markup(out,
               "<tr><td colspan='3' class='omitted'>Not in the rates: %" PRIu64
               " redirected, %" PRIu64 " whose set-up the trace does not show to its end.",
               totals[TOTAL_REDIRECTED], totals[TOTAL_UNFINISHED]);
    markup(out, "</table>");
}

static void add_delays(Buffer *out, const Figures *figures)
{
    size_t rows = 0;
    for (Delay delay = 0; delay < DELAY_COUNT; delay++) {
        if (!figures->delays[delay].count)
            continue;
        if (!rows++)
            markup(out, "<table id='times'><thead><tr><th>Time, by percentile<th class='count'>"
                        "Median<th class='count'>90th<th class='count'>95th<th class='count'>"
                        "Longest<tbody>");
        markup(out, "<tr><td>%s", DELAY_NAMES[delay].title);
        for (size_t i = 0; i < PERCENTILE_COUNT; i++) {
            markup(out, "<td class='count'>");
            format_duration(out, delays_percentile(&figures->delays[delay], PERCENTILES[i]));
        }
    }
    buffer_add_string(out, rows ? "</table>" : "");
}

static void add_ranking(Buffer *out, const Glance *glance, size_t kind, const char *id)
{
    const Ranking *ranking = &glance->rankings[kind];
    if (!ranking->labels.count)
        return;
    markup(
        out,
        "<table class='ranking' id='%s'><thead><tr><th>%s<th class='count'>Count<th>First<tbody>",
        id, RANKING_TITLES[kind]);
    Buffer devices = {0};
    for (size_t i = 0; i < ranking->labels.count && i < HTML_RANKING_ROWS; i++) {
        const Counter *row = ranking->labels.rows[i];
        buffer_truncate(&devices, 0);
        glance_devices(&devices, ranking, row);
        markup(out,
               "<tr><td>%.*s<small>on %s</small><td class='count'>%" PRIu64
               "<td><a href='#call-%" PRIu64 "'>#%" PRIu64 "</a>",
               SLICE_ARGS(row->key), devices.data, row->counts[0], row->first, row->first);
    }
    buffer_free(&devices);
    if (ranking->labels.count > HTML_RANKING_ROWS)
        markup(out, "<tr><td colspan='3' class='omitted'>and %zu%s more",
               ranking->labels.count - HTML_RANKING_ROWS, ranking->labels.left_out ? " or" : "");
    markup(out, "</table>");
}

static void add_summary(Buffer *out, Glance *glance)
{
    const uint64_t *totals = glance->figures.totals;
    markup(out, "<details class='card' id='summary'%s>",
           glance->calls >= GLANCE_MINIMUM_CALLS && !glance->verdict_leads ? " open" : "");
    markup(out, "<summary>Summary: causes, rates and times</summary><div class='figures'>");
    if (glance->rankings[RANK_CAUSES].labels.count) {
        markup(out, "<div>");
        add_ranking(out, glance, RANK_CAUSES, "causes");
        markup(out, "</div>");
    }
    markup(out, "<div>");
    if (totals[TOTAL_CALLS] || totals[TOTAL_REGISTRATIONS])
        add_rates(out, &glance->figures);
    add_delays(out, &glance->figures);
    markup(out, "</div></div></details>\n");
}

static void add_faults(Buffer *out, const Glance *glance)
{
    size_t fields = glance->rankings[RANK_FIELDS].labels.count;
    size_t findings = glance->rankings[RANK_FINDINGS].labels.count;
    if (!fields && !findings)
        return;
    markup(out, "<details class='card' id='fields'><summary>");
    markup(out, "%s, by frequency</summary><div class='figures'>",
           !findings ? "Failed fields"
           : !fields ? "Findings"
                     : "Failed fields and findings");
    add_ranking(out, glance, RANK_FIELDS, "failed-fields");
    add_ranking(out, glance, RANK_FINDINGS, "findings");
    markup(out, "</div></details>\n");
}

void overview_write(Buffer *out, const Run *run, Totals *totals)
{
    add_notices(out, run);
    if (run->comparison) {
        add_regressions(out, run);
        add_comparison(out, run->comparison);
    }
    if (totals->tests.rows.count)
        add_tests(out, &totals->tests);
    /* One call is its own summary. */
    if (totals->glance.calls < 2)
        return;
    glance_sort(&totals->glance);
    if (!totals->tests.rows.count)
        add_summary(out, &totals->glance);
    add_faults(out, &totals->glance);
}
