/* The HTML report's lists. */
#include "report/html/lists.h"

#include "report/html/limits.h"
#include "report/html/markup.h"

/* A browser lays out only the batches that are in view. */
enum { BATCH_SIZE = 50 };

static const struct {
    const char *id, *title, *class;
} LISTS[] = {
    [LIST_FAILED] = {"failed", "Failed", "fail"},
    [LIST_EXCUSED] = {"excused", "Waived or known", "waived"},
    [LIST_INCONCLUSIVE] = {"inconclusive", "Inconclusive", "inconclusive"},
    [LIST_PASSED] = {"passed", "Passed", "pass"},
    [LIST_BROKEN] = {"health-failed", "FAILED", "fail"},
    [LIST_IMPAIRED] = {"health-impaired", "IMPAIRED", "impaired"},
    [LIST_UNKNOWN] = {"health-unknown", "UNKNOWN", "inconclusive"},
    [LIST_NOT_CONNECTED] = {"health-not-connected", "NOT CONNECTED", "not-applicable"},
    [LIST_OK] = {"health-ok", "OK", "pass"},
};

ListKind list_of(const Result *result)
{
    static const ListKind BY_HEALTH[] = {[HEALTH_UNKNOWN] = LIST_UNKNOWN,
                                         [HEALTH_OK] = LIST_OK,
                                         [HEALTH_IMPAIRED] = LIST_IMPAIRED,
                                         [HEALTH_NOT_CONNECTED] = LIST_NOT_CONNECTED,
                                         [HEALTH_FAILED] = LIST_BROKEN};
    if (!result->verdict_leads)
        return BY_HEALTH[result->outcome.health];
    if (result->verdict == VERDICT_FAIL)
        return result->excuse == EXCUSE_NONE ? LIST_FAILED : LIST_EXCUSED;
    return result->verdict == VERDICT_PASS ? LIST_PASSED : LIST_INCONCLUSIVE;
}

bool lists_add(Lists *lists, ListKind kind, const Row *row)
{
    RowList *list = &lists->items[kind];
    if (list->count++ >= HTML_LISTED_RESULTS && !row->novel)
        return false;
    if (list->listed && list->listed % BATCH_SIZE == 0)
        markup(&list->spool.text, "</div><div class='batch'>\n");
    row_write(&list->spool.text, row);
    list->by_detail[row->detail]++;
    list->listed++;
    spool_settle(&list->spool);
    return true;
}

void lists_tiles(Buffer *out, const Lists *lists)
{
    size_t filled = 0;
    for (ListKind kind = 0; kind < LIST_COUNT; kind++)
        filled += lists->items[kind].count > 0;
    if (filled < 2)
        return;
    markup(out, "<nav aria-label='Totals'>");
    for (ListKind kind = 0; kind < LIST_COUNT; kind++)
        if (lists->items[kind].count)
            markup(out, "<a class='tile %s' href='#%s'><b>%" PRIu64 "</b> %s</a>",
                   LISTS[kind].class, LISTS[kind].id, lists->items[kind].count, LISTS[kind].title);
    markup(out, "</nav>");
}

static void add_omissions(Buffer *out, const RowList *list)
{
    if (list->by_detail[DETAIL_FULL] == list->count)
        return;
    markup(out,
           "<p class='omitted'>To keep this page quick, %" PRIu64 " of all %" PRIu64
           " are shown in full",
           list->by_detail[DETAIL_FULL], list->count);
    if (list->by_detail[DETAIL_FAULTS])
        markup(out, ", %" PRIu64 " with only their ladder and faults",
               list->by_detail[DETAIL_FAULTS]);
    if (list->by_detail[DETAIL_LINE])
        markup(out, ", %" PRIu64 " without ladder and messages", list->by_detail[DETAIL_LINE]);
    if (list->count > list->listed)
        markup(out, ", and <b>%" PRIu64 " are only counted</b>", list->count - list->listed);
    markup(out, ". For all of one call, run <code>sipverdict check FILE --call N --html "
                "call.html</code>.</p>");
}

bool lists_write(Lists *lists, Buffer *page, FILE *out, Error *error)
{
    for (ListKind kind = 0; kind < LIST_COUNT; kind++) {
        RowList *list = &lists->items[kind];
        if (!list->count)
            continue;
        markup(page,
               "<section class='list' id='%s' data-count='%" PRIu64 "'><h2>%s <span>%" PRIu64
               "</span></h2>",
               LISTS[kind].id, list->count, LISTS[kind].title, list->count);
        add_omissions(page, list);
        markup(page, "<div class='results'><div>\n");
        buffer_drain(page, out);
        markup(page, "</div></div></section>\n");
        if (!spool_copy(&list->spool, out, error))
            return false;
    }
    return true;
}

void lists_free(Lists *lists)
{
    for (size_t i = 0; i < LIST_COUNT; i++)
        spool_free(&lists->items[i].spool);
}
