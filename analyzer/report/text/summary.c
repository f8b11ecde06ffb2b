/* The end of the terminal report. */
#include <inttypes.h>

#include "report/describe.h"
#include "report/format.h"
#include "report/names.h"
#include "report/text/text.h"

enum { COUNT_COLUMNS = 8, NAME_COLUMNS = 12 };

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

static void end_line(Page *page, Style style)
{
    page_phrase(page, style);
    buffer_add_char(page->out, '\n');
}

static void write_procedures(Page *page, const Counters *procedures)
{
    write_title(page, "Procedure       pass    fail  inconclusive");
    for (size_t i = 0; i < procedures->count; i++) {
        const uint64_t *counts = procedures->rows[i]->counts;
        page_cell(page, STYLE_PLAIN, procedures->rows[i]->key, NAME_COLUMNS);
        buffer_printf(page->out, "%8" PRIu64 "%8" PRIu64 "%14" PRIu64, counts[GLANCE_PASS],
                      counts[GLANCE_FAIL], counts[GLANCE_INCONCLUSIVE]);
        if (counts[GLANCE_COVERAGE] != COVERAGE_COMPLETE)
            buffer_printf(&page->phrase, "  %s", COVERAGE_TEXTS[counts[GLANCE_COVERAGE]]);
        end_line(page, STYLE_PLAIN);
    }
}

static void write_ranking(Page *page, const Ranking *ranking, const char *title)
{
    if (ranking->labels.count)
        write_title(page, title);
    for (size_t i = 0; i < ranking->labels.count && i < GLANCE_SHOWN_ROWS; i++) {
        const Counter *row = ranking->labels.rows[i];
        write_count(page, row->counts[0]);
        buffer_add(&page->phrase, row->key);
        end_line(page, STYLE_PLAIN);
        buffer_add(&page->phrase, SLICE("on "));
        glance_devices(&page->phrase, ranking, row);
        page_paragraph(page, COUNT_COLUMNS + 4, "");
    }
    if (glance_rest(ranking)) {
        write_count(page, glance_rest(ranking));
        buffer_add(page->out, SLICE("others\n"));
    }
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

static void write_comparison(Page *page, const Comparison *comparison)
{
    buffer_add_char(page->out, '\n');
    buffer_printf(&page->phrase, "Against the baseline %s: %zu new, %zu fixed, %zu known",
                  comparison->path, comparison->added.count, comparison->fixed.count,
                  comparison->known.count);
    if (comparison->untested.count)
        buffer_printf(&page->phrase, ", %zu untested", comparison->untested.count);
    end_line(page, STYLE_BOLD);
    write_changes(page, "new", comparison->added);
    write_changes(page, "fixed", comparison->fixed);
    write_changes(page, "known", comparison->known);
    write_changes(page, "untested", comparison->untested);
}

typedef struct {
    Page *page;
    size_t count;
} Problems;

static void write_problem(void *context, ProblemKind kind, Slice sentence)
{
    Problems *problems = context;
    Page *page = problems->page;
    if (!problems->count++)
        buffer_add_char(page->out, '\n');
    if (page->width)
        return;
    buffer_add(&page->phrase, sentence);
    page_paragraph(page, 0, kind == PROBLEM_ERROR ? "error" : "warning");
}

static size_t write_problems(Page *page, const Run *run)
{
    Problems problems = {.page = page};
    for (size_t i = 0; i < run->input_count; i++)
        describe_input(run->inputs[i], write_problem, &problems);
    for (size_t i = 0; i < run->notice_count; i++)
        write_problem(&problems, PROBLEM_WARNING, slice_of(run->notices[i]));
    return problems.count;
}

static void write_totals(Page *page, const Run *run, size_t problems)
{
    int status = run->exit_status;
    Style style = status == EXIT_PASS           ? STYLE_GOOD
                  : status == EXIT_INCONCLUSIVE ? STYLE_DOUBT
                                                : STYLE_BAD;
    if (!problems)
        buffer_add_char(page->out, '\n');
    buffer_add(page->out, SLICE("Overall "));
    page_cell(page, style, slice_of(describe_status(status)), 0);
    buffer_add_string(&page->phrase, run->partial ? " (partial), " : ", ");
    describe_totals(&page->phrase, run);
    for (size_t i = 0; i < run->missing_count; i++)
        buffer_printf(&page->phrase, "%s %s", i ? "," : "; missing:", run->missing[i]);
    if (problems && page->width) {
        buffer_add(&page->phrase, SLICE("; see "));
        format_count(&page->phrase, problems, "message");
        buffer_add(&page->phrase, SLICE(" above"));
    }
    if (run->redacted)
        buffer_add(&page->phrase, SLICE("; identifiers are replaced"));
    end_line(page, STYLE_PLAIN);
}

void page_summary(Page *page, Glance *glance, const Run *run)
{
    /* With no result, standard error has said all there is. */
    if (!glance->calls)
        return;
    if (glance->calls >= GLANCE_MINIMUM_CALLS) {
        glance_sort(glance);
        write_procedures(page, &glance->procedures);
        for (size_t i = 0; i < RANK_COUNT; i++)
            write_ranking(page, &glance->rankings[i], RANKING_TITLES[i]);
    }
    if (run->comparison)
        write_comparison(page, run->comparison);
    size_t problems = write_problems(page, run);
    bool plain_pass = run->exit_status == EXIT_PASS && !run->failed && !run->redacted;
    if (glance->calls > 1 || problems || !plain_pass)
        write_totals(page, run, problems);
}
