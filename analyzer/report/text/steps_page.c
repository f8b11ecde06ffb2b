/* One result in full: its procedure, every step and every check. */
#include "report/text/steps_page.h"

#include "report/describe.h"
#include "report/format.h"
#include "report/names.h"

enum { INDENT = 3, CHECK_INDENT = 8, VERDICT_COLUMNS = 16, WIDEST_CELL = 32 };

static void write_checks(Page *page, const Result *result, const StepResult *step)
{
    for (size_t i = 0; i < step->check_count; i++) {
        const Check *check = &step->checks[i];
        if (check->verdict == VERDICT_FAIL || check->verdict == VERDICT_INCONCLUSIVE)
            page_check(page, CHECK_INDENT, result, step, check);
        else
            page_check_briefly(page, CHECK_INDENT, check);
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

static void write_steps(Page *page, const Result *result)
{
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
        write_checks(page, result, step);
    }
}

void page_steps(Page *page, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    page_blanks(page, INDENT);
    page_cell(page, page_verdict_style(result->verdict, result->excuse),
              slice_of(describe_verdict(result->verdict, result->excuse)), 0);
    if (procedure)
        buffer_printf(&page->phrase, "%s %s, %s", procedure->spec, procedure->id, procedure->title);
    else
        describe_kind(&page->phrase, result);
    page_line(page, 2, STYLE_BOLD);
    buffer_add_string(&page->phrase, result->summary);
    page_paragraph(page, INDENT, "");
    buffer_add_string(&page->phrase, result->continues ? result->outcome.text : NULL);
    page_paragraph(page, INDENT, "outcome");
    page_findings(page, INDENT, result);
    page_coverage(page, INDENT, result);
    write_steps(page, result);
}
