/* The terminal report. */
#include <stdlib.h>

#include "base/memory.h"
#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/names.h"
#include "report/spool.h"
#include "report/text/text.h"

enum { INDENT = 2, CHECK_INDENT = 8, VERDICT_COLUMNS = 16, WIDEST_CELL = 32 };

typedef enum {
    WROTE_NOTHING,
    WROTE_OPEN_LINE, /* of a passing call, which its hold and release may join */
    WROTE_BLOCK,
} Wrote;

typedef struct {
    Writer writer;
    bool verbose;
    Wrote wrote;
    Spool spool;
    Page page;
    Buffer findings; /* lines that wait for the open line to end */
    Glance glance;
} Terminal;

static void write_procedure(Page *page, const Result *result)
{
    if (result->procedure) {
        page_cell(page, STYLE_BOLD, slice_of(result->procedure->id), 0);
        buffer_add_char(page->out, ' ');
    }
    describe_kind(page->out, result);
}

static void write_heading(Page *page, const Result *result)
{
    page_cell(page, page_verdict_style(result->verdict, result->excuse),
              slice_of(describe_verdict(result->verdict, result->excuse)), 0);
    page_blanks(page, 2);
    write_procedure(page, result);
    page_blanks(page, 2);
    escape_terminal(page->out, slice_of(result->input));
    if (result->message_count) {
        buffer_add_char(page->out, ' ');
        format_place(page->out, &result->messages[0], 0);
    }
    if (result->ue && strcmp(result->ue, "unknown") != 0) {
        buffer_add(page->out, SLICE("  UE "));
        escape_terminal(page->out, slice_of(result->ue));
    }
}

static void add_clause(Buffer *phrase, const char *text)
{
    if (!text || !*text)
        return;
    if (phrase->length)
        buffer_add_string(phrase, phrase->data[phrase->length - 1] == '.' ? " " : "; ");
    buffer_add_string(phrase, text);
}

static void add_coverage(Buffer *out, const Result *result)
{
    if (!result->procedure || result->procedure->coverage == COVERAGE_COMPLETE)
        return;
    buffer_add(out, SLICE(" ("));
    buffer_add_string(out, COVERAGE_TEXTS[result->procedure->coverage]);
    buffer_add_char(out, ')');
}

/* Ends the heading of a passing call, and leaves its second line open. */
static void write_pass(Page *page, const Result *result)
{
    buffer_add(page->out, SLICE("  Call-ID "));
    page_quote(page, result->call_id);
    page_phrase(page, STYLE_PLAIN);
    buffer_add_char(page->out, '\n');
    add_clause(&page->phrase, result->outcome.text);
    add_clause(&page->phrase, result->summary);
    add_coverage(&page->phrase, result);
    add_clause(&page->phrase, result->remark);
    page_blanks(page, INDENT);
    page_phrase(page, STYLE_PLAIN);
}

static void write_later_pass(Page *page, const Result *result)
{
    if (slice_ends(buffer_slice(page->out), SLICE(".")))
        buffer_truncate(page->out, page->out->length - 1);
    buffer_add(page->out, SLICE("; "));
    write_procedure(page, result);
    buffer_add_char(page->out, ' ');
    page_cell(page, STYLE_GOOD, SLICE("passes"), 0);
    add_coverage(page->out, result);
}

static void write_checks(Terminal *terminal, const Result *result, const StepResult *step)
{
    bool deviates = step->verdict == VERDICT_INCONCLUSIVE || step->verdict == VERDICT_NOTE;
    if (!terminal->verbose && !deviates && step->verdict != VERDICT_FAIL)
        return;
    for (size_t i = 0; i < step->check_count; i++) {
        const Check *check = &step->checks[i];
        if (check->verdict == VERDICT_FAIL || check->verdict == VERDICT_INCONCLUSIVE)
            page_check(&terminal->page, CHECK_INDENT, result, step, check);
        else if (terminal->verbose)
            page_check_briefly(&terminal->page, CHECK_INDENT, check);
    }
}

static void write_step_verdict(Page *page, const StepResult *step, size_t columns)
{
    const char *word = step->verdict == VERDICT_FAIL ? describe_verdict(step->verdict, step->excuse)
                       : step->unexercised           ? "not exercised"
                                                     : VERDICT_NAMES[step->verdict];
    page_cell(page, page_verdict_style(step->verdict, step->excuse), slice_of(word), columns);
}

static void write_step_detail(Page *page, const Result *result, const StepResult *step)
{
    const ResultMessage *message = result_message(result, step->message_index);
    if (message) {
        if (message->input && strcmp(message->input, result->input) != 0)
            buffer_printf(&page->phrase, "%s ", message->input);
        format_place(&page->phrase, message, 0);
    }
    if (message && step->reason)
        buffer_add(&page->phrase, SLICE(": "));
    buffer_add_string(&page->phrase, step->reason);
    if (step->verdict == VERDICT_NOTE)
        describe_fields(&page->phrase, step->reason ? ": " : ": differs in ", step);
}

static size_t widen(size_t columns, const char *text)
{
    size_t length = strlen(text);
    return length > columns && length <= WIDEST_CELL ? length : columns;
}

static void write_steps(Terminal *terminal, const Result *result)
{
    Page *page = &terminal->page;
    size_t id_columns = 0;
    size_t message_columns = 0;
    for (size_t i = 0; i < result->step_count; i++) {
        id_columns = widen(id_columns, result->steps[i].id);
        message_columns = widen(message_columns, result->steps[i].message);
    }
    size_t detail_column =
        INDENT + strlen("step   UE    ") + id_columns + message_columns + VERDICT_COLUMNS;
    for (size_t i = 0; i < result->step_count; i++) {
        const StepResult *step = &result->steps[i];
        page_blanks(page, INDENT);
        page_cell(page, STYLE_DIM, SLICE("step "), 0);
        page_cell(page, STYLE_PLAIN, slice_of(step->id), id_columns);
        page_blanks(page, 2);
        page_cell(page, STYLE_PLAIN, slice_of(SENDER_NAMES[step->sender]), 4);
        page_cell(page, STYLE_PLAIN, slice_of(step->message), message_columns);
        page_blanks(page, 2);
        write_step_detail(page, result, step);
        bool fits =
            !page->width || !step->reason || detail_column + page->phrase.length <= page->width;
        write_step_verdict(page, step, page->phrase.length && fits ? VERDICT_COLUMNS : 0);
        if (fits)
            page_phrase(page, STYLE_PLAIN);
        buffer_add_char(page->out, '\n');
        page_paragraph(page, CHECK_INDENT, "");
        write_checks(terminal, result, step);
    }
}

static void write_block(Terminal *terminal, const Result *result)
{
    Page *page = &terminal->page;
    buffer_add_char(page->out, '\n');
    buffer_add_string(&page->phrase, result->summary);
    page_paragraph(page, INDENT, "");
    page_outcome(page, INDENT, result);
    page_findings(page, INDENT, result);
    page_quote(page, result->call_id);
    page_paragraph(page, INDENT, "Call-ID");
    page_quote(page, result->device);
    page_paragraph(page, INDENT, "device");
    if (result->procedure) {
        const ProcedureInfo *procedure = result->procedure;
        buffer_printf(&page->phrase, "%s %s, %s", procedure->spec, procedure->id, procedure->title);
        page_paragraph(page, INDENT, "procedure");
    }
    page_coverage(page, INDENT, result);
    if (terminal->verbose || result->verdict != VERDICT_PASS)
        write_steps(terminal, result);
}

static void close_line(Terminal *terminal)
{
    if (terminal->wrote != WROTE_OPEN_LINE)
        return;
    buffer_add_char(terminal->page.out, '\n');
    buffer_add(terminal->page.out, buffer_slice(&terminal->findings));
    buffer_truncate(&terminal->findings, 0);
}

static void hold_findings(Terminal *terminal, const Result *result)
{
    terminal->page.out = &terminal->findings;
    page_findings(&terminal->page, INDENT, result);
    terminal->page.out = &terminal->spool.text;
}

static void terminal_add(Writer *writer, const Result *result)
{
    Terminal *terminal = CONTAINER_OF(writer, Terminal, writer);
    Page *page = &terminal->page;
    glance_add(&terminal->glance, result);
    bool brief = !terminal->verbose && result->verdict == VERDICT_PASS &&
                 result->outcome.party == PARTY_NONE;
    if (brief && result->continues && terminal->wrote == WROTE_OPEN_LINE) {
        write_later_pass(page, result);
        hold_findings(terminal, result);
        return;
    }
    close_line(terminal);
    if (terminal->wrote == WROTE_BLOCK || (!brief && terminal->wrote != WROTE_NOTHING))
        buffer_add_char(page->out, '\n');
    spool_settle(&terminal->spool);
    write_heading(page, result);
    if (brief) {
        write_pass(page, result);
        hold_findings(terminal, result);
    } else {
        write_block(terminal, result);
    }
    terminal->wrote = brief ? WROTE_OPEN_LINE : WROTE_BLOCK;
}

static bool terminal_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    Terminal *terminal = CONTAINER_OF(writer, Terminal, writer);
    close_line(terminal);
    page_summary(&terminal->page, &terminal->glance, run);
    print_unread(out, run, terminal->page.colour);
    return spool_copy(&terminal->spool, out, error);
}

static void terminal_free(Writer *writer)
{
    Terminal *terminal = CONTAINER_OF(writer, Terminal, writer);
    spool_free(&terminal->spool);
    buffer_free(&terminal->page.phrase);
    buffer_free(&terminal->findings);
    glance_free(&terminal->glance);
    free(terminal);
}

Writer *terminal_writer_new(bool verbose, bool colour, unsigned width)
{
    Terminal *terminal = memory_zeroed(1, sizeof(*terminal));
    terminal->writer = (Writer){terminal_add, terminal_finish, terminal_free};
    terminal->verbose = verbose;
    terminal->page = (Page){.out = &terminal->spool.text, .colour = colour, .width = width};
    return &terminal->writer;
}
