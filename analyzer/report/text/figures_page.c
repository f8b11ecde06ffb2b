/* The figures of many calls as tables for a terminal. */
#include "report/text/figures_page.h"

#include <inttypes.h>

#include "report/escape.h"
#include "report/format.h"
#include "report/glance.h"

enum { TITLE_COLUMNS = 36, FIGURE_COLUMNS = 10, WIDEST_NAME = 40 };

/* Writes the phrase, which is plain ASCII, at the right of its column. */
static void write_figure(Page *page)
{
    buffer_printf(page->out, "%*s", FIGURE_COLUMNS, page->phrase.length ? page->phrase.data : "-");
    buffer_truncate(&page->phrase, 0);
}

static void write_rate(Page *page, const Figures *figures, const Rate *rate)
{
    figures_percent(&page->phrase, figures, rate);
    buffer_add_string(&page->phrase, page->phrase.length ? " %" : "");
    write_figure(page);
}

static void write_delay(Page *page, const Delays *delays, unsigned percent)
{
    if (delays->count)
        format_duration(&page->phrase, delays_percentile(delays, percent));
    write_figure(page);
}

void page_rates(Page *page, const Figures *figures, bool brief)
{
    for (const Rate *rate = RATES; rate < RATES + RATE_COUNT; rate++) {
        uint64_t part = figures->totals[rate->part];
        bool leads = rate->part == TOTAL_ANSWERED || rate->part == TOTAL_REGISTERED;
        if (!figures->totals[rate->whole] ||
            (brief && !leads && (!part || rate->part == TOTAL_EFFECTIVE)))
            continue;
        page_blanks(page, 2);
        page_cell(page, STYLE_PLAIN, slice_of(rate->title), TITLE_COLUMNS - 2);
        write_rate(page, figures, rate);
        buffer_printf(page->out, "  %" PRIu64 " of %" PRIu64 "\n", part,
                      figures->totals[rate->whole]);
    }
}

static void write_counts(Page *page, const Groups *groups)
{
    const uint64_t *totals = groups->total.totals;
    format_count(page->out, totals[TOTAL_CALLS], "call");
    buffer_add(page->out, SLICE(", "));
    format_count(page->out, totals[TOTAL_REGISTRATIONS], "finished registration");
    buffer_add_char(page->out, '\n');
    if (totals[TOTAL_UNFINISHED] || totals[TOTAL_REDIRECTED])
        buffer_printf(page->out,
                      "Not in the rates: %" PRIu64 " redirected, %" PRIu64
                      " whose set-up the trace does not show to its end.\n",
                      totals[TOTAL_REDIRECTED], totals[TOTAL_UNFINISHED]);
    if (groups->second_sides)
        buffer_printf(page->out,
                      "A call counts once for each of its phones in the trace, so %" PRIu64
                      " of them twice.\n",
                      groups->second_sides);
}

static void write_delays(Page *page, const Figures *figures)
{
    bool headed = false;
    for (Delay delay = 0; delay < DELAY_COUNT; delay++) {
        if (!figures->delays[delay].count)
            continue;
        if (!headed)
            buffer_printf(page->out, "\n%-*s    median      90th      95th   longest\n",
                          TITLE_COLUMNS, "Times, by percentile");
        headed = true;
        buffer_printf(page->out, "  %-*s", TITLE_COLUMNS - 2, DELAY_NAMES[delay].title);
        for (size_t i = 0; i < PERCENTILE_COUNT; i++)
            write_delay(page, &figures->delays[delay], PERCENTILES[i]);
        buffer_add_char(page->out, '\n');
    }
}

static void write_causes(Page *page, const Counters *causes)
{
    uint64_t rest = causes->left_out;
    buffer_add_string(page->out, causes->count ? "\nLeading causes\n" : "");
    for (size_t i = 0; i < causes->count; i++) {
        const Counter *row = causes->rows[i];
        if (i >= GLANCE_SHOWN_ROWS) {
            rest += row->counts[0];
            continue;
        }
        buffer_printf(page->out, "%8" PRIu64 "  ", row->counts[0]);
        page_cell(page, STYLE_PLAIN, row->key, 0);
        buffer_printf(page->out, ", first in #%" PRIu64 "\n", row->first);
    }
    if (rest)
        buffer_printf(page->out, "%8" PRIu64 "  others\n", rest);
}

static void write_group(Page *page, const Groups *groups, const Counter *row, size_t columns)
{
    const Figures *figures = &groups->figures[row->index];
    page_cell(page, STYLE_PLAIN, row->key.length ? row->key : SLICE("(not shown)"), columns);
    buffer_printf(page->out, "%*" PRIu64, FIGURE_COLUMNS, figures->totals[TOTAL_CALLS]);
    for (const Rate *rate = RATES; rate < RATES + RATE_COUNT; rate++)
        if (rate->part != TOTAL_EFFECTIVE && rate->part != TOTAL_NOT_CONNECTED)
            write_rate(page, figures, rate);
    write_delay(page, &figures->delays[DELAY_RINGING], 50);
    if (groups->by == BY_NODE)
        buffer_printf(page->out, "%12" PRIu64, row->counts[GROUP_FAILURES_BEGUN]);
    if (figures->causes.count) {
        page_blanks(page, 2);
        page_cell(page, STYLE_PLAIN, figures->causes.rows[0]->key, 0);
    }
    buffer_add_char(page->out, '\n');
}

static void write_table(Page *page, const Groups *groups)
{
    size_t columns = strlen("(not shown)");
    for (size_t i = 0; i < groups->names.count; i++) {
        size_t width = utf8_count(groups->names.rows[i]->key);
        columns = width > columns && width <= WIDEST_NAME ? width : columns;
    }
    buffer_printf(page->out,
                  "\nBy %-*s     calls  answered    failed   dropped  impaired   regist.   ringing"
                  "%s  leading cause\n",
                  (int)columns - 3, GROUPING_NAMES[groups->by],
                  groups->by == BY_NODE ? "  began here" : "");
    for (size_t i = 0; i < groups->names.count; i++)
        write_group(page, groups, groups->names.rows[i], columns);
    if (groups->names.left_out)
        buffer_printf(page->out, "%" PRIu64 " more are in no row, past the limit of %zu rows.\n",
                      groups->names.left_out, groups->names.count);
}

void page_groups(Page *page, const Groups *groups)
{
    write_counts(page, groups);
    page_rates(page, &groups->total, false);
    write_delays(page, &groups->total);
    write_causes(page, &groups->total.causes);
    if (groups->names.count)
        write_table(page, groups);
}
