/* `sipverdict show`: for each result a ladder, then its messages with the failed lines marked. */
#include "report/ladder/show.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "report/describe.h"
#include "report/describe_media.h"
#include "report/format.h"
#include "report/ladder/hops.h"
#include "report/ladder/text_ladder.h"
#include "report/names.h"
#include "report/spool.h"
#include "report/text/call_page.h"
#include "result/evidence.h"

enum { INDENT = 3, MARK_INDENT = 9, HEADING_WIDTH = 100 };

typedef struct {
    Writer writer;
    bool verbose;
    Spool spool;
    Arena arena;
    Page page;
} ShowWriter;

static void write_fact(Page *page, const char *label, Slice value)
{
    buffer_add(&page->phrase, value);
    page_paragraph(page, INDENT, label);
}

static void write_title(Page *page, const Result *result)
{
    Health health = result->outcome.health;
    buffer_printf(page->out, "#%" PRIu64 " ", result->call_number);
    if (result->verdict_leads || result->continues) {
        page_cell(page, page_verdict_style(result->verdict, result->excuse),
                  slice_of(describe_verdict(result->verdict, result->excuse)), 0);
        if (result->procedure)
            buffer_printf(&page->phrase, " %s", result->procedure->id);
        page_phrase(page, STYLE_BOLD);
    } else {
        page_cell(page, page_health_style(health), slice_of(describe_health(health)), 0);
    }
    page_blanks(page, 2);
    page_call_heading(page, result);
    buffer_add_char(page->out, '\n');
}

static void write_outcome(Page *page, const Result *result)
{
    Health health = result->outcome.health;
    if (result->verdict_leads && !result->continues && health != HEALTH_UNKNOWN)
        buffer_printf(&page->phrase, "%s. ", describe_health(health));
    write_fact(page, "", slice_of(result->outcome.text));
    describe_blame(&page->phrase, result);
    page_paragraph(page, INDENT, "fault");
    describe_phases(&page->phrase, result->path);
    page_paragraph(page, INDENT, "set-up");
    write_fact(page, "bearer", slice_of(evidence_summary(result)));
    for (size_t i = 0; i + 1 < result->media_count; i += 2) {
        buffer_printf(&page->phrase, "%s: ", result->media[i].kind);
        describe_media(&page->phrase, &result->media[i], &result->media[i + 1]);
        page_paragraph(page, INDENT, "media");
    }
}

static void write_verdict(Page *page, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    buffer_printf(&page->phrase, "%s, ", describe_verdict(result->verdict, result->excuse));
    if (procedure)
        buffer_printf(&page->phrase, "%s %s", procedure->id, procedure->title);
    else
        buffer_add(&page->phrase, SLICE("no procedure"));
    if (procedure && procedure->coverage != COVERAGE_COMPLETE)
        buffer_printf(&page->phrase, " (%s)", COVERAGE_TEXTS[procedure->coverage]);
    page_paragraph(page, INDENT, "verdict");
    const char *const details[] = {result->summary, result->misfit, result->remark};
    for (size_t i = 0; i < COUNT_OF(details); i++) {
        buffer_add_string(&page->phrase, details[i]);
        page_paragraph(page, INDENT + LABEL_COLUMNS, "");
    }
}

static void write_heading(Page *page, const Result *result)
{
    write_title(page, result);
    write_outcome(page, result);
    write_verdict(page, result);
    if (!result->continues) {
        write_fact(page, "From", result->from);
        write_fact(page, "To", result->to);
        page_call_identity(page, INDENT, result);
    }
    buffer_add_char(page->out, '\n');
}

/* Numbered as `diff --hop` takes them. */
static void write_hops(Page *page, const Result *result)
{
    const CallPath *path = result->path;
    for (size_t i = 0; path && path->hop_count > 1 && i < path->hop_count; i++) {
        const PathHop *hop = &path->hops[i];
        char label[32];
        snprintf(label, sizeof(label), "hop %zu", i + 1);
        buffer_add_string(page->out, i ? "" : "\n");
        describe_node(&page->phrase, &path->nodes[hop->from]);
        buffer_add(&page->phrase, SLICE(" -> "));
        describe_node(&page->phrase, &path->nodes[hop->to]);
        buffer_printf(&page->phrase, ", %s %" PRIu64 ": ", frame_noun(result), hop->frame);
        describe_hop_course(&page->phrase, hop);
        page_paragraph(page, INDENT, label);
        for (size_t c = 0; c < hop->change_count; c++) {
            describe_node(&page->phrase, &path->nodes[hop->from]);
            buffer_printf(&page->phrase, " %s", hop->changes[c]);
            page_paragraph(page, INDENT + LABEL_COLUMNS, "");
        }
    }
}

static void write_mark(Page *page, const LineMark *mark)
{
    const Check *check = mark->check;
    page_blanks(page, MARK_INDENT);
    buffer_add_string(page->out, mark->line == NO_LINE ? "! " : "^ ");
    if (check) {
        page_step_verdict(page, check->verdict, check->excuse);
    } else {
        buffer_printf(&page->phrase, "finding %s%s:", mark->finding->id,
                      mark->finding->waiver ? " (waived)" : "");
        page_phrase(page, STYLE_DOUBT);
    }
    line_mark_describe(&page->phrase, mark);
    page_line(page, 1, STYLE_PLAIN);
    if (check)
        describe_source(&page->phrase, check->requirement->source, check->requirement->mark);
    else
        describe_source(&page->phrase, mark->finding->source, mark->finding->mark);
    page_line(page, MARK_INDENT + 2, STYLE_PLAIN);
}

static void write_line(Page *page, uint32_t number, Slice text, const LineMark *mark)
{
    bool fails = mark && mark->check && mark->check->verdict == VERDICT_FAIL;
    buffer_printf(&page->phrase, "%s%6.0u |%s",
                  fails  ? ">>"
                  : mark ? " *"
                         : "  ",
                  number, text.length ? " " : "");
    buffer_add(&page->phrase, text);
    page_line(page, 0,
              fails  ? page_verdict_style(VERDICT_FAIL, mark->check->excuse)
              : mark ? STYLE_DOUBT
                     : STYLE_PLAIN);
}

static void write_lines(Page *page, const ResultMessage *message, LineMarks marks)
{
    size_t next = 0;
    Slice rest = message ? message->text : NO_SLICE;
    for (uint32_t line = 1; rest.length; line++) {
        bool marked = next < marks.count && marks.items[next].line == line;
        write_line(page, message_line_number(message, line), slice_next_line(&rest),
                   marked ? &marks.items[next] : NULL);
        while (next < marks.count && marks.items[next].line == line)
            write_mark(page, &marks.items[next++]);
    }
    if (message && message->cut)
        buffer_add_string(page->out, "         (the trace lacks the rest)\n");
    while (next < marks.count)
        write_mark(page, &marks.items[next++]);
}

static void write_name(Page *page, const Rung *rung)
{
    buffer_add_char(page->out, '\n');
    buffer_add(&page->phrase, SLICE("== "));
    if (rung->step)
        buffer_printf(&page->phrase, "step %s: ", rung->step->id);
    rung_label(&page->phrase, rung);
    page_phrase(page, STYLE_BOLD);
}

static void write_message_heading(Page *page, const Result *result, const Rung *rung)
{
    write_name(page, rung);
    buffer_printf(page->out, " from %s%s", ladder_party(result, rung->sender), rung_absence(rung));
    if (rung->step) {
        buffer_add_string(page->out, ": ");
        page_step_verdict(page, rung->step->verdict, rung->step->excuse);
    }
    buffer_add_char(page->out, '\n');
    /* A failed step's check tells the reason. */
    if (rung->step && rung->step->verdict != VERDICT_FAIL)
        write_fact(page, "", slice_of(rung->step->reason));
    if (rung->message)
        message_describe(&page->phrase, result, rung->message);
    page_paragraph(page, INDENT, "");
}

static void write_relayed(Page *page, const Result *result, const Rung *rung)
{
    write_name(page, rung);
    buffer_add(&page->phrase, SLICE("from "));
    describe_node(&page->phrase, &result->path->nodes[rung->from]);
    buffer_add(&page->phrase, SLICE(" to "));
    describe_node(&page->phrase, &result->path->nodes[rung->to]);
    buffer_printf(&page->phrase, ", %s %" PRIu64, frame_noun(result), rung->frame);
    page_line(page, 1, STYLE_PLAIN);
    write_lines(page, &(ResultMessage){.text = rung->arrow->text}, (LineMarks){0});
}

static void write_loose_findings(Page *page, const Result *result)
{
    for (size_t i = 0; i < result->finding_count; i++)
        if (!result_message(result, result->findings[i].message_index))
            write_mark(page, &(LineMark){.finding = &result->findings[i], .line = NO_LINE});
}

static void write_rung(ShowWriter *show, const Result *result, const Rung *rung)
{
    if (!rung_is_own(rung)) {
        if (show->verbose && rung->arrow)
            write_relayed(&show->page, result, rung);
        return;
    }
    LineMarks marks = rung_marks(rung, &show->arena);
    bool never_due = rung_is_missing(rung) && rung->step->verdict == VERDICT_NOT_APPLICABLE;
    /* A set-up has already shown the messages of its holds and its release. */
    if (never_due || (result->continues && rung->message && !marks.count))
        return;
    write_message_heading(&show->page, result, rung);
    write_lines(&show->page, rung->message, marks);
}

static void show_add(Writer *writer, const Result *result)
{
    ShowWriter *show = CONTAINER_OF(writer, ShowWriter, writer);
    if (!spool_is_empty(&show->spool))
        buffer_add_string(&show->spool.text, "\n\n");
    Ladder ladder = ladder_build(result, &show->arena);
    write_heading(&show->page, result);
    page_ladder(&show->page, result, &ladder);
    write_loose_findings(&show->page, result);
    write_hops(&show->page, result);
    for (size_t i = 0; i < ladder.count; i++) {
        write_rung(show, result, &ladder.rungs[i]);
        spool_settle(&show->spool);
    }
    arena_reset(&show->arena);
}

static bool show_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    ShowWriter *show = CONTAINER_OF(writer, ShowWriter, writer);
    print_unread(out, run, show->page.colour);
    if (spool_is_empty(&show->spool))
        fputs("No call, registration or SMS to show.\n", out);
    if (run->partial)
        buffer_add_string(&show->spool.text, "\nPartial: the run was interrupted.\n");
    return spool_copy(&show->spool, out, error);
}

static void show_free(Writer *writer)
{
    ShowWriter *show = CONTAINER_OF(writer, ShowWriter, writer);
    spool_free(&show->spool);
    arena_free(&show->arena);
    buffer_free(&show->page.phrase);
    free(show);
}

Writer *show_writer_new(bool colour, bool verbose)
{
    ShowWriter *show = memory_zeroed(1, sizeof(*show));
    show->writer = (Writer){show_add, show_finish, show_free};
    show->verbose = verbose;
    show->page = (Page){.out = &show->spool.text, .colour = colour, .width = HEADING_WIDTH};
    return &show->writer;
}
