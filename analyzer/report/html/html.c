/* The HTML report: sorts results into its lists and decides how much of each to show. */
#include "report/html/html.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/describe.h"
#include "report/escape.h"
#include "report/html/entry.h"
#include "report/html/limits.h"
#include "report/html/markup.h"
#include "report/html/overview.h"
#include "report/html/parts.h"
#include "report/names.h"
#include "report/spool.h"

/* A browser lays out only the batches that are in view. */
enum { BATCH_SIZE = 50, DEVICE_WIDTH = 200 };

typedef enum { LIST_FAILED, LIST_EXCUSED, LIST_INCONCLUSIVE, LIST_PASSED, LIST_COUNT } ListKind;

static const struct {
    const char *id, *title;
    Verdict verdict;
} LISTS[] = {
    [LIST_FAILED] = {"failed", "Failed", VERDICT_FAIL},
    [LIST_EXCUSED] = {"excused", "Failed, but waived or known", VERDICT_FAIL},
    [LIST_INCONCLUSIVE] = {"inconclusive", "Inconclusive", VERDICT_INCONCLUSIVE},
    [LIST_PASSED] = {"passed", "Passed", VERDICT_PASS},
};

typedef struct {
    Spool spool;
    uint64_t count, listed, novel, bytes;
    uint64_t by_detail[DETAIL_LINE + 1];
} ResultList;

typedef struct {
    Writer writer;
    ResultList lists[LIST_COUNT];
    Totals totals;
    uint64_t count;
    uint64_t set_up; /* the number of the last call's set-up; 0 if that is not listed */
    Buffer key;
    Arena arena;
} HtmlWriter;

static ListKind list_of(const Result *result)
{
    if (result->verdict == VERDICT_FAIL)
        return result->excuse == EXCUSE_NONE ? LIST_FAILED : LIST_EXCUSED;
    return result->verdict == VERDICT_PASS ? LIST_PASSED : LIST_INCONCLUSIVE;
}

/* Returns whether a field fails for the first time. `number` is 0 for a result that is left out. */
static bool count_failures(HtmlWriter *html, const Result *result, uint64_t number)
{
    bool novel = false;
    for (size_t s = 0; s < result->step_count; s++) {
        const StepResult *step = &result->steps[s];
        for (size_t i = 0; step->verdict == VERDICT_FAIL && i < step->check_count; i++) {
            if (step->checks[i].verdict != VERDICT_FAIL)
                continue;
            buffer_truncate(&html->key, 0);
            markup(&html->key, "<td>%s<td>%.*s<td>%s",
                   result->procedure ? result->procedure->id : "", SLICE_ARGS(step_table_id(step)),
                   step->checks[i].requirement->field);
            const Counter *row =
                rows_count(&html->totals.failures, buffer_slice(&html->key), number, VERDICT_FAIL);
            novel |= row && row->counts[ROW_ALL] == 1;
        }
    }
    return novel;
}

static size_t count_procedure(HtmlWriter *html, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    Counters *rows = &html->totals.procedures;
    test_table_add(&html->totals.tests, result);
    Counter *row = rows_count(rows, slice_of(procedure ? procedure->id : "no procedure"),
                              html->count, result->verdict);
    if (row && row->counts[ROW_ALL] == 1 && procedure) {
        row->label = arena_string(&rows->arena, slice_of(procedure->title));
        buffer_truncate(&html->key, 0);
        part_procedure(&html->key, procedure);
        rows_get(&html->totals.descriptions, buffer_slice(&html->key));
    }
    return row ? row->index : HTML_DISTINCT_ROWS;
}

static size_t count_device(HtmlWriter *html, const Result *result)
{
    Slice name = result->device.length ? result->device : SLICE("not named");
    const Counter *row = rows_count(&html->totals.devices, utf8_take(name, DEVICE_WIDTH),
                                    html->count, result->verdict);
    return row ? row->index : HTML_DISTINCT_ROWS;
}

/* Among thousands of like failures, the first of another kind still gets all its detail. */
static Detail choose_detail(ResultList *list, bool novel)
{
    if (list->bytes < (list->listed < HTML_FULL_RESULTS ? HTML_DETAIL_BYTES : HTML_FULL_BYTES))
        return DETAIL_FULL;
    if (novel && list->novel < HTML_NOVEL_RESULTS &&
        list->bytes < 2 * (uint64_t)HTML_DETAIL_BYTES) {
        list->novel++;
        return DETAIL_FULL;
    }
    if (list->by_detail[DETAIL_FAULTS] < HTML_FAULT_RESULTS && list->bytes < HTML_DETAIL_BYTES)
        return DETAIL_FAULTS;
    return DETAIL_LINE;
}

static void html_add(Writer *writer, const Result *result)
{
    HtmlWriter *html = CONTAINER_OF(writer, HtmlWriter, writer);
    ListKind kind = list_of(result);
    ResultList *list = &html->lists[kind];
    Entry entry = {.result = result, .number = ++html->count, .arena = &html->arena};
    bool listed = list->count++ < HTML_LISTED_RESULTS;
    bool novel = count_failures(html, result, listed ? entry.number : 0);
    entry.procedure_key = count_procedure(html, result);
    entry.device_key = count_device(html, result);
    if (result->continues)
        entry.set_up = html->set_up;
    else
        html->set_up = listed && result->kind == KIND_CALL ? entry.number : 0;
    if (!listed)
        return;
    entry.detail = choose_detail(list, novel);

    Buffer *out = &list->spool.text;
    size_t start = out->length;
    if (list->listed && list->listed % BATCH_SIZE == 0)
        markup(out, "</div><div class='batch'>\n");
    entry_write(out, &entry);
    list->bytes += out->length - start;
    list->by_detail[entry.detail]++;
    list->listed++;
    spool_settle(&list->spool);
    arena_reset(&html->arena);
}

static void add_omissions(Buffer *out, const ResultList *list)
{
    if (list->by_detail[DETAIL_FULL] == list->count)
        return;
    markup(out,
           "<p class='omitted'>To keep this page quick, %" PRIu64 " of these are shown in full",
           list->by_detail[DETAIL_FULL]);
    if (list->by_detail[DETAIL_FAULTS])
        markup(out, ", %" PRIu64 " with only their ladder and faults",
               list->by_detail[DETAIL_FAULTS]);
    if (list->by_detail[DETAIL_LINE])
        markup(out, ", %" PRIu64 " without ladder and messages", list->by_detail[DETAIL_LINE]);
    if (list->count > list->listed)
        markup(out, ", and <b>%" PRIu64 " are only counted</b>", list->count - list->listed);
    markup(out, ". For all of one call, run <code>sipverdict check FILE --call-id ID --html "
                "call.html</code>.</p>");
}

static bool write_list(ResultList *list, ListKind kind, Buffer *page, FILE *out, Error *error)
{
    if (!list->count)
        return true;
    markup(page,
           "<section class='list' id='%s' data-verdict='%s'><h2>%s <span>%" PRIu64 "</span></h2>",
           LISTS[kind].id, VERDICT_NAMES[LISTS[kind].verdict], LISTS[kind].title, list->count);
    add_omissions(page, list);
    markup(page, "<div class='results'><div>\n");
    buffer_drain(page, out);
    markup(page, "</div></div></section>\n");
    return spool_copy(&list->spool, out, error);
}

static bool html_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    HtmlWriter *html = CONTAINER_OF(writer, HtmlWriter, writer);
    Buffer page = {0};
    buffer_truncate(&html->key, 0);
    overview_headline(&html->key, run);
    buffer_add_string(&html->key, " · sipverdict");
    markup_begin(&page, html->key.data, markup_asset("report.css"), markup_asset("report.js"));
    markup(&page, "<svg class='shapes' height='0' aria-hidden='true'><defs><path id='rightward' "
                  "d='M0 0l-9-4v8z'/><path id='leftward' d='M0 0l9-4v8z'/></defs></svg>\n");
    overview_top(&page, run, &html->totals);
    bool written = true;
    for (ListKind kind = 0; written && kind < LIST_COUNT; kind++)
        written = write_list(&html->lists[kind], kind, &page, out, error);
    overview_bottom(&page, run, &html->totals);
    markup_end(&page, markup_asset("report.js"));
    buffer_drain(&page, out);
    buffer_free(&page);
    return written;
}

static void html_free(Writer *writer)
{
    HtmlWriter *html = CONTAINER_OF(writer, HtmlWriter, writer);
    for (size_t i = 0; i < LIST_COUNT; i++)
        spool_free(&html->lists[i].spool);
    counters_free(&html->totals.procedures);
    counters_free(&html->totals.descriptions);
    counters_free(&html->totals.devices);
    counters_free(&html->totals.failures);
    test_table_free(&html->totals.tests);
    buffer_free(&html->key);
    arena_free(&html->arena);
    free(html);
}

Writer *html_writer_new(void)
{
    HtmlWriter *html = memory_zeroed(1, sizeof(*html));
    html->writer = (Writer){html_add, html_finish, html_free};
    return &html->writer;
}
