/* The parts of the terminal report that speak of the whole run. */
#include "report/text/ending.h"

#include <inttypes.h>

#include "report/describe.h"
#include "report/format.h"
#include "report/names.h"
#include "report/text/figures_page.h"

enum { COUNT_COLUMNS = 8, NAME_COLUMNS = 12, SHOWN_PROBLEMS = 50 };

static void write_title(Page *page, const char *title)
{
    buffer_add_char(page->out, '\n');
    page_cell(page, STYLE_BOLD, slice_of(title), 0);
    buffer_add_char(page->out, '\n');
}

static void write_count(Page *page, uint64_t count)
{
    buffer_printf(page->out, "%*" PRIu64 "  ", COUNT_COLUMNS, count);
}

static void write_procedures(Page *page, const Counters *procedures)
{
    if (procedures->count)
        write_title(page, "Procedure       pass    fail  inconclusive");
    for (size_t i = 0; i < procedures->count; i++) {
        const uint64_t *counts = procedures->rows[i]->counts;
        page_cell(page, STYLE_PLAIN, procedures->rows[i]->key, NAME_COLUMNS);
        buffer_printf(page->out, "%8" PRIu64 "%8" PRIu64 "%14" PRIu64, counts[GLANCE_PASS],
                      counts[GLANCE_FAIL], counts[GLANCE_INCONCLUSIVE]);
        if (counts[GLANCE_COVERAGE] != COVERAGE_COMPLETE)
            buffer_printf(&page->phrase, "  %s", COVERAGE_TEXTS[counts[GLANCE_COVERAGE]]);
        page_line(page, 0, STYLE_PLAIN);
    }
}

void page_tests(Page *page, TestTable *tests)
{
    test_table_sort(tests);
    if (tests->rows.count)
        write_title(page, "Test case       runs    pass    fail  inconclusive  device");
    for (size_t i = 0; i < tests->rows.count; i++) {
        TestRow row = test_table_row(tests, i);
        page_cell(page, STYLE_PLAIN, row.opens_test ? row.test : SLICE(""), NAME_COLUMNS);
        buffer_printf(page->out, "%8" PRIu64 "%8" PRIu64 "%8" PRIu64 "%14" PRIu64 "  ", row.runs,
                      row.passed, row.failed, row.inconclusive);
        buffer_add(&page->phrase, row.device);
        if (*row.remark)
            buffer_printf(&page->phrase, " (%s)", row.remark);
        page_line(page, 0, STYLE_PLAIN);
    }
    if (tests->rows.left_out)
        buffer_printf(page->out, "%" PRIu64 " runs on further devices\n", tests->rows.left_out);
}

static void write_ranking(Page *page, const Glance *glance, size_t kind, size_t rows)
{
    const Ranking *ranking = &glance->rankings[kind];
    uint64_t rest = ranking->labels.left_out;
    if (ranking->labels.count)
        write_title(page, RANKING_TITLES[kind]);
    for (size_t i = 0; i < ranking->labels.count; i++) {
        const Counter *row = ranking->labels.rows[i];
        if (i >= rows) {
            rest += row->counts[0];
            continue;
        }
        write_count(page, row->counts[0]);
        page_cell(page, STYLE_PLAIN, row->key, 0);
        if (glance->has_devices) {
            buffer_add(&page->phrase, SLICE("  on "));
            glance_devices(&page->phrase, ranking, row);
        }
        page_line(page, 0, STYLE_DIM);
        buffer_printf(&page->phrase, "#%" PRIu64 ", %s", row->first, row->label);
        page_paragraph(page, COUNT_COLUMNS + 4, "");
    }
    if (rest) {
        write_count(page, rest);
        buffer_add(page->out, SLICE("others\n"));
    }
}

void page_digest(Page *page, Glance *glance, const Run *run)
{
    glance_sort(glance);
    if (glance->verdict_leads)
        describe_totals(&page->phrase, run);
    else
        describe_health_totals(&page->phrase, run);
    page_line(page, 0, STYLE_BOLD);
    page_rates(page, &glance->figures, true);
    if (!glance->verdict_leads)
        write_ranking(page, glance, RANK_CAUSES, GLANCE_SHOWN_ROWS);
    if (glance->has_procedures)
        write_procedures(page, &glance->procedures);
    page_tests(page, &glance->tests);
    write_ranking(page, glance, RANK_FIELDS,
                  glance->verdict_leads ? GLANCE_SHOWN_ROWS : GLANCE_SHOWN_ROWS / 2);
    if (glance->verdict_leads)
        write_ranking(page, glance, RANK_CAUSES, GLANCE_SHOWN_ROWS / 2);
    write_ranking(page, glance, RANK_FINDINGS, GLANCE_SHOWN_ROWS / 2);
}

static void write_changes(Page *page, const char *label, FieldChanges changes)
{
    for (size_t i = 0; i < changes.count; i++) {
        const FieldChange *change = &changes.items[i];
        describe_field(&page->phrase, change->procedure, slice_of(change->step), change->field);
        buffer_printf(&page->phrase, " (failures: %" PRIu64 " before, %" PRIu64 " now)",
                      change->before, change->now);
        page_paragraph(page, 2, label);
    }
}

static void write_regressions(Page *page, const Run *run)
{
    const Comparison *comparison = run->comparison;
    for (size_t i = 0; i < comparison->regression_count; i++) {
        const Regression *regression = &comparison->regressions[i];
        buffer_printf(&page->phrase, "%s: %s", regression->subject, regression->text);
        page_paragraph(page, 2, regression->doubtful ? "in doubt" : "worse");
    }
    if (comparison->regression_count && !(run->fail_on & FAIL_ON_REGRESSIONS))
        buffer_add_string(&page->phrase,
                          "Regressions decide the exit status only with --fail-on regressions.");
    page_paragraph(page, 2, "");
}

static void write_comparison(Page *page, const Run *run)
{
    const Comparison *comparison = run->comparison;
    buffer_add_char(page->out, '\n');
    buffer_printf(&page->phrase, "Against the baseline %s: %zu new, %zu fixed, %zu known",
                  comparison->path, comparison->added.count, comparison->fixed.count,
                  comparison->known.count);
    if (comparison->untested.count)
        buffer_printf(&page->phrase, ", %zu untested", comparison->untested.count);
    if (comparison->regression_count) {
        buffer_add(&page->phrase, SLICE("; "));
        format_count(&page->phrase, comparison->regression_count, "regression");
    }
    page_line(page, 0, STYLE_BOLD);
    write_regressions(page, run);
    write_changes(page, "new", comparison->added);
    write_changes(page, "fixed", comparison->fixed);
    write_changes(page, "known", comparison->known);
    write_changes(page, "untested", comparison->untested);
}

enum { INPUTS_WITH_IT, IS_ERROR }; /* the counts of a problem, keyed by its words */

typedef struct {
    Counters alike;
    Buffer words;
    size_t path_length; /* of the input at hand */
    size_t count;
} Problems;

static void add_problem(void *context, ProblemKind kind, Slice sentence)
{
    Problems *problems = context;
    buffer_truncate(&problems->words, 0);
    for (size_t i = problems->path_length; i < sentence.length; i++)
        if (!ascii_is_digit(sentence.data[i]) || !problems->path_length)
            buffer_add_char(&problems->words, sentence.data[i]);
    Counter *row = counters_get(&problems->alike, buffer_slice(&problems->words), SHOWN_PROBLEMS);
    problems->count++;
    if (row && !row->counts[INPUTS_WITH_IT]++) {
        row->label = arena_string(&problems->alike.arena, sentence);
        row->counts[IS_ERROR] = kind == PROBLEM_ERROR;
    }
}

static void write_problems(Page *page, const Counters *alike)
{
    for (size_t i = 0; i < alike->count; i++) {
        const Counter *row = alike->rows[i];
        buffer_add_string(&page->phrase, row->label);
        if (row->counts[INPUTS_WITH_IT] > 1)
            buffer_printf(&page->phrase, " (and %" PRIu64 " more like it)",
                          row->counts[INPUTS_WITH_IT] - 1);
        page_paragraph(page, 0, row->counts[IS_ERROR] ? "error" : "warning");
    }
    if (alike->left_out)
        buffer_printf(&page->phrase, "and %" PRIu64 " more, on standard error", alike->left_out);
    page_paragraph(page, 0, "warning");
}

static void write_totals(Page *page, const Glance *glance, const Run *run, size_t problems_above)
{
    int status = run->exit_status;
    if (!glance->verdict_leads && glance->calls > 1) {
        describe_health_totals(&page->phrase, run);
        page_paragraph(page, 0, "Health");
    }
    if (glance->verdict_leads) {
        buffer_add(page->out, SLICE("Overall "));
        page_cell(page,
                  status == EXIT_PASS           ? STYLE_GOOD
                  : status == EXIT_INCONCLUSIVE ? STYLE_DOUBT
                                                : STYLE_BAD,
                  slice_of(describe_status(status)), 0);
        buffer_add(page->out, SLICE(", "));
    } else {
        page_cell(page, STYLE_DIM, SLICE("Verdicts"), LABEL_COLUMNS);
    }
    describe_totals(&page->phrase, run);
    for (size_t i = 0; i < run->missing_count; i++)
        buffer_printf(&page->phrase, "%s %s", i ? "," : "; missing:", run->missing[i]);
    if (problems_above) {
        buffer_add(&page->phrase, SLICE("; see "));
        format_count(&page->phrase, problems_above, "message");
        buffer_add(&page->phrase, SLICE(" above"));
    }
    buffer_add_string(&page->phrase, run->partial ? "; partial" : "");
    buffer_add_string(&page->phrase, run->redacted ? "; identifiers are replaced" : "");
    buffer_printf(&page->phrase, "; exit status %d", status);
    page_line(page, 0, STYLE_PLAIN);
}

static void write_notes(Page *page, const Run *run)
{
    size_t count = 0;
    for (size_t i = 0; i < run->input_count; i++) {
        const InputSummary *input = run->inputs[i];
        for (size_t n = 0; n < input->note_count && count++ < SHOWN_PROBLEMS; n++) {
            if (run->input_count > 1)
                buffer_printf(&page->phrase, "%s: ", input->path);
            buffer_add_string(&page->phrase, input->notes[n]);
            page_paragraph(page, 0, "Also");
        }
    }
    if (count > SHOWN_PROBLEMS)
        buffer_add_string(&page->phrase, "more such notes are in the JSON and HTML reports");
    page_paragraph(page, 0, "Also");
}

void page_ending(Page *page, const Glance *glance, const Run *run, bool warnings_beside)
{
    write_notes(page, run);
    if (run->comparison)
        write_comparison(page, run);
    /* With no result, standard error has said all the rest. */
    if (!glance->calls)
        return;
    Problems problems = {0};
    for (size_t i = 0; i < run->notice_count; i++)
        add_problem(&problems, PROBLEM_WARNING, slice_of(run->notices[i]));
    for (size_t i = 0; i < run->input_count; i++) {
        problems.path_length = strlen(run->inputs[i]->path);
        describe_input(run->inputs[i], add_problem, &problems);
    }
    bool plain_pass = run->exit_status == EXIT_PASS && !run->failed && !run->redacted;
    if (glance->calls > 1 || problems.count || !plain_pass) {
        buffer_add_char(page->out, '\n');
        if (!warnings_beside)
            write_problems(page, &problems.alike);
        write_totals(page, glance, run, warnings_beside ? problems.count : 0);
    }
    counters_free(&problems.alike);
    buffer_free(&problems.words);
}
