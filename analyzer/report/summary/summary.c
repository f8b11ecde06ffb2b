/* `sipverdict summary`: rates, times and causes as text, CSV or JSON. */
#include "report/summary/summary.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/saved/json_out.h"
#include "report/spool.h"
#include "report/text/figures_page.h"

typedef struct {
    Writer writer;
    TableFormat format;
    Groups groups;
    bool heading; /* the row being written holds the names of the columns */
    Buffer out, name, cell;
} Summary;

static void summary_add(Writer *writer, const Result *result)
{
    groups_add(&CONTAINER_OF(writer, Summary, writer)->groups, result);
}

/* Writes summary->cell, which is a number or empty, and empties it. */
static void write_number(Summary *summary, const char *name)
{
    Slice cell = buffer_slice(&summary->cell);
    if (summary->format == TABLE_CSV) {
        buffer_add_char(&summary->out, ',');
        buffer_add(&summary->out, summary->heading ? slice_of(name) : cell);
    } else {
        put_key(&summary->out, name);
        buffer_add(&summary->out, cell.length ? cell : SLICE("null"));
    }
    buffer_truncate(&summary->cell, 0);
}

static void write_numbers(Summary *summary, const Figures *figures, const Counter *node)
{
    for (Total total = 0; total < TOTAL_COUNT; total++) {
        buffer_add_number(&summary->cell, figures->totals[total]);
        write_number(summary, TOTAL_NAMES[total]);
    }
    for (size_t i = 0; i < RATE_COUNT; i++) {
        figures_percent(&summary->cell, figures, &RATES[i]);
        write_number(summary, RATES[i].name);
    }
    for (Delay delay = 0; delay < DELAY_COUNT; delay++) {
        for (size_t i = 0; i < PERCENTILE_COUNT; i++) {
            if (figures->delays[delay].count)
                format_seconds(&summary->cell,
                               delays_percentile(&figures->delays[delay], PERCENTILES[i]), 3);
            buffer_truncate(&summary->name, 0);
            buffer_printf(&summary->name, "%s_p%u", DELAY_NAMES[delay].name, PERCENTILES[i]);
            write_number(summary, summary->name.data);
        }
    }
    if (node && summary->groups.by == BY_NODE)
        buffer_add_number(&summary->cell, node->counts[GROUP_FAILURES_BEGUN]);
    write_number(summary, "failures_begun");
}

static void write_csv_row(Summary *summary, Slice name, const Figures *figures, const Counter *row)
{
    const Counter *cause = figures->causes.count ? figures->causes.rows[0] : NULL;
    escape_csv(&summary->out, name);
    write_numbers(summary, figures, row);
    buffer_add_char(&summary->out, ',');
    escape_csv(&summary->out, summary->heading ? SLICE("leading_cause")
                              : cause          ? cause->key
                                               : NO_SLICE);
    if (cause)
        buffer_add_number(&summary->cell, cause->counts[0]);
    write_number(summary, "leading_cause_count");
    buffer_add_char(&summary->out, '\n');
}

static void write_csv(Summary *summary)
{
    const Groups *groups = &summary->groups;
    summary->heading = true;
    write_csv_row(summary, SLICE("group"), &groups->total, NULL);
    summary->heading = false;
    if (groups->by == BY_NOTHING)
        write_csv_row(summary, SLICE("all"), &groups->total, NULL);
    for (size_t i = 0; i < groups->names.count; i++) {
        const Counter *row = groups->names.rows[i];
        write_csv_row(summary, row->key, &groups->figures[row->index], row);
    }
}

static void put_figures(Summary *summary, const Figures *figures, const Counter *row)
{
    Buffer *out = &summary->out;
    write_numbers(summary, figures, row);
    put_open(out, "causes", '[');
    for (size_t i = 0; i < figures->causes.count; i++) {
        put_open(out, NULL, '{');
        put_slice(out, "cause", figures->causes.rows[i]->key);
        put_number(out, "count", figures->causes.rows[i]->counts[0]);
        put_number(out, "first_call", figures->causes.rows[i]->first);
        buffer_add_char(out, '}');
    }
    buffer_add(out, SLICE("]}"));
}

static void write_json(Summary *summary, const Run *run)
{
    const Groups *groups = &summary->groups;
    Buffer *out = &summary->out;
    buffer_add(out, SLICE("{\"schema\":1,\"tool\":\"sipverdict\""));
    put_string(out, "by", GROUPING_NAMES[groups->by]);
    put_open(out, "total", '{');
    put_figures(summary, &groups->total, NULL);
    put_open(out, "groups", '[');
    for (size_t i = 0; i < groups->names.count; i++) {
        const Counter *row = groups->names.rows[i];
        put_open(out, NULL, '{');
        put_slice(out, "group", row->key.length ? row->key : NO_SLICE);
        put_figures(summary, &groups->figures[row->index], row);
    }
    buffer_add_char(out, ']');
    put_number(out, "ungrouped", groups->names.left_out);
    put_inputs(out, run);
    put_bool(out, "partial", run->partial);
    buffer_add(out, SLICE("}\n"));
}

static bool summary_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    Summary *summary = CONTAINER_OF(writer, Summary, writer);
    const Groups *groups = &summary->groups;
    groups_sort(&summary->groups);
    if (summary->format == TABLE_CSV) {
        if (groups->names.left_out)
            return error_set(error, "more than the limit of %zu groups; narrow the calls down",
                             groups->names.count);
        write_csv(summary);
    } else if (summary->format == TABLE_JSON) {
        write_json(summary, run);
    } else {
        Page page = {.out = &summary->out};
        print_unread(out, run, false);
        page_groups(&page, groups);
        buffer_free(&page.phrase);
    }
    buffer_drain(&summary->out, out);
    return true;
}

static void summary_free(Writer *writer)
{
    Summary *summary = CONTAINER_OF(writer, Summary, writer);
    groups_free(&summary->groups);
    buffer_free(&summary->out);
    buffer_free(&summary->name);
    buffer_free(&summary->cell);
    free(summary);
}

Writer *summary_writer_new(TableFormat format, Grouping by)
{
    Summary *summary = memory_zeroed(1, sizeof(*summary));
    summary->writer = (Writer){summary_add, summary_finish, summary_free};
    summary->format = format;
    summary->groups.by = by;
    return &summary->writer;
}
