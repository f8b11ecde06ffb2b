/* Plain text for people: the terminal report, and the text inside JUnit elements. */
#include "report/text/page.h"

#include "report/describe.h"
#include "report/difference.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/names.h"

enum { NARROWEST_TEXT = 30, QUOTE_LENGTH = 600 };

Style page_verdict_style(Verdict verdict, Excuse excuse)
{
    if (verdict == VERDICT_FAIL)
        return excuse == EXCUSE_NONE ? STYLE_BAD : STYLE_DOUBT;
    if (verdict == VERDICT_INCONCLUSIVE)
        return STYLE_DOUBT;
    return verdict == VERDICT_PASS ? STYLE_GOOD : STYLE_DIM;
}

void page_blanks(Page *page, size_t count)
{
    memset(buffer_reserve(page->out, count), ' ', count);
    buffer_commit(page->out, count);
}

void page_cell(Page *page, Style style, Slice text, size_t columns)
{
    static const char *const CODES[] = {[STYLE_BOLD] = "\033[1m",
                                        [STYLE_DIM] = "\033[2m",
                                        [STYLE_GOOD] = "\033[32m",
                                        [STYLE_BAD] = "\033[1;31m",
                                        [STYLE_DOUBT] = "\033[33m"};
    bool styled = page->colour && style != STYLE_PLAIN;
    if (styled)
        buffer_add_string(page->out, CODES[style]);
    size_t start = page->out->length;
    escape_terminal(page->out, text);
    size_t used = columns ? utf8_count(slice_skip(buffer_slice(page->out), start)) : 0;
    if (styled)
        buffer_add(page->out, SLICE("\033[0m"));
    if (used < columns)
        page_blanks(page, columns - used);
}

void page_phrase(Page *page, Style style)
{
    page_cell(page, style, buffer_slice(&page->phrase), 0);
    buffer_truncate(&page->phrase, 0);
}

void page_line(Page *page, size_t indent, Style style)
{
    page_blanks(page, indent);
    page_phrase(page, style);
    buffer_add_char(page->out, '\n');
}

/* The whole words that fit; a longer word stays in one piece, so that it can be copied. */
static Slice fitting_words(Slice text, size_t columns)
{
    Slice line = utf8_take(text, columns);
    if (line.length == text.length)
        return text;
    const char *blank = memrchr(text.data, ' ', line.length + 1);
    return blank ? slice_take(text, (size_t)(blank - text.data)) : slice_cut(&text, ' ');
}

void page_paragraph(Page *page, size_t indent, const char *label)
{
    Slice rest = slice_trim(buffer_slice(&page->phrase));
    size_t margin = indent + (*label ? LABEL_COLUMNS : 0);
    size_t columns = page->width >= margin + NARROWEST_TEXT ? page->width - margin : SIZE_MAX;
    for (bool first = true; rest.length; first = false) {
        page_blanks(page, first ? indent : margin);
        if (first && *label)
            page_cell(page, STYLE_DIM, slice_of(label), LABEL_COLUMNS);
        Slice line = fitting_words(rest, columns);
        escape_terminal(page->out, line);
        buffer_add_char(page->out, '\n');
        rest = slice_trim(slice_skip(rest, line.length));
    }
    buffer_truncate(&page->phrase, 0);
}

void page_quote(Page *page, Slice value)
{
    Slice start = utf8_take(value, QUOTE_LENGTH);
    buffer_add(&page->phrase, start);
    if (start.length < value.length)
        buffer_printf(&page->phrase, "... (%zu more bytes)", value.length - start.length);
}

void print_unread(FILE *out, const Run *run, bool colour)
{
    /* Standard error has then said all there is. */
    if (run->exit_status == EXIT_TROUBLE && !run->passed && !run->failed && !run->inconclusive)
        return;
    Buffer line = {0};
    Page page = {.out = &line, .colour = colour};
    describe_unread(&page.phrase, run);
    if (page.phrase.length) {
        page_cell(&page, STYLE_DOUBT, SLICE("NOT COMPLETE"), 0);
        page_blanks(&page, 2);
        page_phrase(&page, STYLE_PLAIN);
        fprintf(out, "%s\n\n", line.data);
    }
    buffer_free(&page.phrase);
    buffer_free(&line);
}

static void quote_difference(Page *page, Slice value, Slice other)
{
    Buffer part = {0};
    add_differing_part(&part, value, other);
    page_quote(page, buffer_slice(&part));
    buffer_free(&part);
}

static void add_expected(Page *page, const Check *check)
{
    buffer_add_string(&page->phrase, check->requirement->expected);
    if (check->wanted.length) {
        buffer_add(&page->phrase, SLICE(": "));
        quote_difference(page, check->wanted, check->found);
    }
}

static void add_found(Page *page, const Check *check)
{
    if (slice_trim(check->found).length)
        quote_difference(page, check->found, check->wanted);
    else
        buffer_add_string(&page->phrase, check->found.data ? "(empty)" : "(absent)");
}

static void write_excuse(Page *page, size_t indent, const Result *result, const Check *check)
{
    if (check->excuse == EXCUSE_WAIVED) {
        describe_waiver(&page->phrase, &result->waivers[check->waiver]);
        page_paragraph(page, indent, "waived");
    } else if (result->compared && check->verdict == VERDICT_FAIL) {
        buffer_add_string(&page->phrase, check->excuse ? "known failure" : "new failure");
        page_paragraph(page, indent, "baseline");
    }
}

void page_check(Page *page, size_t indent, const Result *result, const StepResult *step,
                const Check *check)
{
    const ResultMessage *message = result_message(result, step->message_index);
    Style style = page_verdict_style(check->verdict, check->excuse);
    page_blanks(page, indent);
    page_cell(page, style, slice_of(check->requirement->field), 0);
    if (message) {
        buffer_add(page->out, SLICE(" at "));
        format_place(page->out, message, check->line);
    }
    buffer_add_char(page->out, '\n');
    indent += 2;
    Slice line = message ? message_line(message, check->line) : NO_SLICE;
    if (line.length) {
        page_blanks(page, indent);
        buffer_add(page->out, SLICE("> "));
        page_quote(page, line);
        page_phrase(page, STYLE_BOLD);
        buffer_add_char(page->out, '\n');
    }
    add_expected(page, check);
    page_paragraph(page, indent, "expected");
    add_found(page, check);
    page_paragraph(page, indent, "found");
    buffer_add_string(&page->phrase, check->reason);
    page_paragraph(page, indent, "why");
    describe_source(&page->phrase, check->requirement->source, check->requirement->mark);
    page_paragraph(page, indent, "source");
    write_excuse(page, indent, result, check);
}

void page_check_briefly(Page *page, size_t indent, const Check *check)
{
    page_blanks(page, indent);
    page_cell(page, page_verdict_style(check->verdict, check->excuse),
              slice_of(VERDICT_NAMES[check->verdict]), 0);
    buffer_printf(&page->phrase, "  %s: expected ", check->requirement->field);
    add_expected(page, check);
    if (check->found.data || check->verdict == VERDICT_NOTE) {
        buffer_add(&page->phrase, SLICE("; found "));
        add_found(page, check);
    }
    if (check->reason)
        buffer_printf(&page->phrase, "; %s", check->reason);
    page_phrase(page, STYLE_PLAIN);
    buffer_add(&page->phrase, SLICE("  ["));
    describe_source(&page->phrase, check->requirement->source, check->requirement->mark);
    buffer_add_char(&page->phrase, ']');
    page_phrase(page, STYLE_DIM);
    buffer_add_char(page->out, '\n');
}

void page_outcome(Page *page, size_t indent, const Result *result)
{
    buffer_add_string(&page->phrase, result->outcome.text);
    page_paragraph(page, indent, "outcome");
    describe_blame(&page->phrase, result);
    page_paragraph(page, indent, "fault");
    format_timings(&page->phrase, &result->outcome);
    page_paragraph(page, indent, "timing");
}

void page_findings(Page *page, size_t indent, const Result *result)
{
    for (size_t i = 0; i < result->finding_count; i++) {
        describe_finding(&page->phrase, result, &result->findings[i]);
        page_paragraph(page, indent, "finding");
    }
}

void page_coverage(Page *page, size_t indent, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    buffer_add_string(&page->phrase, result->remark);
    page_paragraph(page, indent, "choice");
    buffer_add_string(&page->phrase, result->misfit);
    page_paragraph(page, indent, "misfit");
    if (!procedure || procedure->coverage == COVERAGE_COMPLETE)
        return;
    buffer_add_string(&page->phrase, COVERAGE_TEXTS[procedure->coverage]);
    if (procedure->limits) {
        buffer_add(&page->phrase, SLICE(": "));
        buffer_add_string(&page->phrase, procedure->limits);
    }
    page_paragraph(page, indent, "coverage");
}
