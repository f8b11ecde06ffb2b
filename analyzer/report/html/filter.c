/* The HTML report's filter, which its script reveals and applies. */
#include "report/html/filter.h"

#include "report/describe.h"
#include "report/escape.h"
#include "report/html/markup.h"
#include "report/names.h"

enum { OPTION_WIDTH = 80 };

static void add_healths(Buffer *out, const Run *run)
{
    markup(out, "<label>Health <select name='health'><option value=''>All");
    for (size_t health = HEALTH_COUNT; health--;)
        if (run->health[health])
            markup(out, "<option value='%s'>%s", HEALTH_NAMES[health],
                   describe_health((Health)health));
    markup(out, "</select></label>");
}

static void add_verdicts(Buffer *out, const Run *run)
{
    markup(out, "<label>Verdict <select name='verdict'><option value=''>All"
                "<option value='fail'>Failed");
    if (run->comparison)
        markup(out, "<option value='new'>New failure<option value='known'>Known failure");
    else if (run->waiver_count)
        markup(out, "<option value='new'>Failure that is not waived");
    if (run->waiver_count)
        markup(out, "<option value='waived'>Waived failure");
    markup(out, "<option value='inconclusive'>Inconclusive<option value='pass'>Passed"
                "</select></label>");
}

/* The address holds an option's name, and each row its short key. */
static void add_choice(Buffer *out, const char *name, const char *label, Counters *rows)
{
    counters_sort(rows);
    markup(out, "<label>%s <select name='%s'><option value=''>All", label, name);
    for (size_t i = 0; i < rows->count; i++) {
        const Counter *row = rows->rows[i];
        markup(out, "<option value='%.*s' data-key='%zu'>%.*s (%" PRIu64 ")", SLICE_ARGS(row->key),
               row->index, SLICE_ARGS(utf8_take(row->key, OPTION_WIDTH)), row->counts[ROW_ALL]);
    }
    if (rows->left_out)
        markup(out, "<option value='others' data-key='%u'>others (%" PRIu64 ")", HTML_DISTINCT_ROWS,
               rows->left_out);
    markup(out, "</select></label>");
}

void filter_write(Buffer *out, const Run *run, Totals *totals)
{
    const Counters *devices = &totals->devices;
    bool one_row = devices->count == 1 && devices->rows[0]->counts[ROW_ALL] == 1;
    markup(out, "<form id='filter' class='%s' role='search' autocomplete='off' hidden>",
           one_row ? "single" : "");
    add_healths(out, run);
    add_verdicts(out, run);
    add_choice(out, "procedure", "Procedure", &totals->procedures);
    add_choice(out, "device", "Device", &totals->devices);
    markup(out, "<label>Text <input type='search' name='text' "
                "placeholder='Call-ID, number, field, cause'></label>"
                "<button type='button' id='open-all'>Open all</button></form>"
                "<p id='filtered' class='notices' role='status' hidden></p>\n");
}
