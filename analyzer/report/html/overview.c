/* What stands above and below the HTML report's lists of results. */
#include "report/html/overview.h"

#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/html/limits.h"
#include "report/html/markup.h"
#include "report/html/parts.h"

enum { WARNINGS_ON_TOP = 5, OPTION_WIDTH = 80 };

static uint64_t result_count(const Run *run)
{
    return run->passed + run->failed + run->inconclusive;
}

void overview_headline(Buffer *out, const Run *run)
{
    uint64_t total = result_count(run);
    uint64_t count = run->failed ? run->failed : run->inconclusive ? run->inconclusive : total;
    const char *verb = run->failed          ? "failed"
                       : !run->inconclusive ? "passed"
                       : count == 1         ? "is inconclusive"
                                            : "are inconclusive";
    if (run->partial)
        buffer_add_string(out, "Partial run: ");
    if (!total)
        buffer_add_string(out, run->partial ? "nothing was judged" : "Nothing was judged");
    else
        buffer_printf(out, "%" PRIu64 " of %" PRIu64 " result%s %s", count, total,
                      total == 1 ? "" : "s", verb);
}

static const char *status_meaning(const Run *run)
{
    switch (run->exit_status) {
    case EXIT_PASS:
        return run->failed ? "every failure is waived or known" : "pass";
    case EXIT_FAIL:
        if (run->failed > run->waived + run->known)
            return run->comparison ? "there are new failures" : "fail";
        return run->missing_count ? "an expected procedure is missing" : "findings fail the job";
    case EXIT_INCONCLUSIVE:
        return "inconclusive";
    default:
        return "an input could not be read";
    }
}

static void add_tile(Buffer *out, const char *class, const char *list, uint64_t count,
                     const char *words)
{
    if (count)
        markup(out, "<a class='tile %s' href='#%s'><b>%" PRIu64 "</b> %s</a>", class, list, count,
               words);
    else
        markup(out, "<span class='tile'><b>0</b> %s</span>", words);
}

static void add_header(Buffer *out, const Run *run)
{
    const char *class = run->exit_status == EXIT_PASS           ? "pass"
                        : run->exit_status == EXIT_INCONCLUSIVE ? "inconclusive"
                                                                : "fail";
    markup(out, "<header><div><p class='brand'>sipverdict</p><h1 class='%s'>", class);
    overview_headline(out, run);
    markup(out, "</h1><p class='context'><a href='#inputs'>");
    if (run->input_count == 1)
        markup(out, "%s", run->inputs[0]->path);
    else
        format_count(out, run->input_count, "input");
    markup(out, "</a> · exit status %u: %s", (unsigned)run->exit_status, status_meaning(run));
    if (run->findings) {
        markup(out, " · ");
        format_count(out, run->findings, "finding");
    }
    markup(out, "%s</p></div><nav aria-label='Totals'>", run->redacted ? " · redacted" : "");
    uint64_t excused = run->waived + run->known;
    add_tile(out, "fail", "failed", run->failed - excused, "failed");
    if (excused)
        add_tile(out, "fail", "excused", excused, "waived or known");
    add_tile(out, "inconclusive", "inconclusive", run->inconclusive, "inconclusive");
    add_tile(out, "pass", "passed", run->passed, "passed");
    markup(out, "</nav></header>\n");
}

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
    for (size_t i = 0; i < changes.count; i++) {
        const FieldChange *change = &changes.items[i];
        markup(out,
               "<tr><td><b class='verdict %s'>%s</b><td>%s<td>%s<td>%s<td class='count'>%" PRIu64
               "<td class='count'>%" PRIu64,
               class, words, change->procedure, change->step, change->field, change->before,
               change->now);
    }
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
    add_changes(out, comparison->known, "fail", "known");
    add_changes(out, comparison->untested, "not-checked", "not tested");
    markup(out, "</table></div></details>\n");
}

static void add_failures(Buffer *out, Counters *failures)
{
    counters_sort(failures);
    markup(out, "<details class='card' id='fields'><summary>Failures by field: ");
    format_count(out, failures->count, "field");
    markup(out, "</summary><div class='scroll'><table><thead><tr><th>Procedure<th>Step<th>Field"
                "<th class='count'>Failures<th>Example<tbody>");
    for (size_t i = 0; i < failures->count; i++) {
        const Counter *row = failures->rows[i];
        markup(out, "<tr>");
        buffer_add(out, row->key);
        markup(out, "<td class='count'>%" PRIu64 "<td>", row->counts[ROW_ALL]);
        if (row->first)
            markup(out, "<a href='#r%" PRIu64 "'>open</a>", row->first);
    }
    markup(out, "</table></div>");
    part_rows_left_out(out, failures);
    markup(out, "</details>\n");
}

static void add_choice(Buffer *out, const char *name, const char *label, const Counters *rows)
{
    markup(out, "<label>%s <select name='%s'><option value=''>All", label, name);
    for (size_t i = 0; i < rows->count; i++) {
        const Counter *row = rows->rows[i];
        markup(out, "<option value='%zu'>%.*s (%" PRIu64 ")", row->index,
               SLICE_ARGS(utf8_take(row->key, OPTION_WIDTH)), row->counts[ROW_ALL]);
    }
    if (rows->left_out)
        markup(out, "<option value='%u'>others (%" PRIu64 ")", HTML_DISTINCT_ROWS, rows->left_out);
    markup(out, "</select></label>");
}

/* The script reveals it. */
static void add_filter(Buffer *out, Totals *totals)
{
    markup(out, "<form id='filter' role='search' hidden><label>Verdict <select name='verdict'>"
                "<option value=''>All<option value='fail'>Failed<option value='inconclusive'>"
                "Inconclusive<option value='pass'>Passed</select></label>");
    counters_sort(&totals->procedures);
    counters_sort(&totals->devices);
    add_choice(out, "procedure", "Procedure", &totals->procedures);
    add_choice(out, "device", "Device", &totals->devices);
    markup(out, "<label>Text <input type='search' name='text' "
                "placeholder='Call-ID, number, field, cause'></label><output></output></form>\n");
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

void overview_top(Buffer *out, const Run *run, Totals *totals)
{
    add_header(out, run);
    markup(out, "<main>\n");
    add_notices(out, run);
    if (run->comparison)
        add_comparison(out, run->comparison);
    if (totals->tests.rows.count)
        add_tests(out, &totals->tests);
    if (run->failed > 1)
        add_failures(out, &totals->failures);
    if (result_count(run))
        add_filter(out, totals);
}

static void add_procedures(Buffer *out, const Totals *totals)
{
    markup(out, "<details class='card' id='procedures'><summary>Procedures and their rules"
                "</summary><div class='scroll'><table><thead><tr><th>Procedure<th class='count'>"
                "Failed<th class='count'>Inconclusive<th class='count'>Passed<tbody>");
    for (size_t i = 0; i < totals->procedures.count; i++) {
        const Counter *row = totals->procedures.rows[i];
        markup(out,
               "<tr><td><b>%.*s</b> %s<td class='count'>%" PRIu64 "<td class='count'>%" PRIu64
               "<td class='count'>%" PRIu64,
               SLICE_ARGS(row->key), row->label, row->counts[ROW_FAILED],
               row->counts[ROW_INCONCLUSIVE], row->counts[ROW_PASSED]);
    }
    markup(out, "</table></div>");
    part_rows_left_out(out, &totals->procedures);
    for (size_t i = 0; i < totals->descriptions.count; i++)
        buffer_add(out, totals->descriptions.rows[i]->key);
    markup(out,
           "<p>A rule marked <i class='tag'>inferred</i>, <i class='tag'>recalled</i> or "
           "<i class='tag'>text unknown</i> was not read in the text of the clause that it cites."
           "</p></details>\n");
}

static void add_input(Buffer *out, const InputSummary *input)
{
    markup(out, "<tr><td>%s", input->path);
    if (input->error)
        markup(out, "<small><b>Could not be read:</b> %s</small>", input->error);
    for (size_t i = 0; i < input->warning_count; i++)
        markup(out, "<small><b>%s:</b> %s</small>", input->passed_over ? "Note" : "Warning",
               input->warnings[i]);
    for (size_t i = 0; i < input->note_count; i++)
        markup(out, "<small><b>Note:</b> %s</small>", input->notes[i]);
    markup(out, "<td>%s<td class='count'>", input->format);
    if (!input->is_log)
        markup(out, "%" PRIu64, input->packets);
    markup(out, "<td class='count'>%" PRIu64, input->sip_messages);
}

static void add_inputs(Buffer *out, const Run *run)
{
    markup(out, "<details class='card'><summary>Inputs</summary><div class='scroll' id='inputs'>"
                "<table><thead><tr><th>File<th>Format<th class='count'>Packets<th class='count'>"
                "SIP messages<tbody>");
    size_t shown = 0;
    for (size_t i = 0; i < run->input_count && shown < 2 * (size_t)HTML_INPUTS; i++) {
        if (i < HTML_INPUTS || run->inputs[i]->error || run->inputs[i]->warning_count) {
            add_input(out, run->inputs[i]);
            shown++;
        }
    }
    markup(out, "</table></div>");
    if (shown < run->input_count)
        markup(out, "<p class='omitted'>%zu more inputs are left out; the JSON report has all.</p>",
               run->input_count - shown);
    markup(out, "</details>\n");
}

void overview_bottom(Buffer *out, const Run *run, const Totals *totals)
{
    markup(out, "<section id='run'><h2>About this run</h2>\n");
    if (totals->procedures.count)
        add_procedures(out, totals);
    add_inputs(out, run);
    if (run->waiver_count) {
        markup(out, "<details class='card' id='waivers'><summary>Waivers</summary>"
                    "<div class='scroll'>");
        part_waivers(out, run);
        markup(out, "</div></details>\n");
    }
    markup(out, "<details class='card' id='settings'><summary>Settings</summary>");
    for (size_t i = 0; i < run->settings_count; i++) {
        markup(out, "<dl>");
        part_settings(out, &run->settings[i]);
        markup(out, "</dl>");
    }
    markup(out, "</details></section>\n</main>\n");
}
