/* Plain text for people: the terminal report, and the text inside JUnit elements. */
#pragma once

#include <stdio.h>

#include "base/buffer.h"
#include "report/run.h"

enum { LABEL_COLUMNS = 10 };

typedef struct {
    Buffer *out;
    bool colour;
    unsigned width; /* 0 never wraps */
    Buffer phrase;  /* raw text on its way to page_phrase() or page_paragraph() */
} Page;

typedef enum { STYLE_PLAIN, STYLE_BOLD, STYLE_DIM, STYLE_GOOD, STYLE_BAD, STYLE_DOUBT } Style;

Style page_verdict_style(Verdict verdict, Excuse excuse);
void page_blanks(Page *page, size_t count);
/* Escapes the text and pads it with blanks to `columns`. */
void page_cell(Page *page, Style style, Slice text, size_t columns);
/* Writes page->phrase within a line, and empties it. */
void page_phrase(Page *page, Style style);
/* The same as a line of its own, which is never wrapped. */
void page_line(Page *page, size_t indent, Style style);
/* Writes page->phrase as whole lines that hang under a label, which may be "", and empties it.
 * Nothing is written for an empty phrase. */
void page_paragraph(Page *page, size_t indent, const char *label);
/* Adds a value from the trace to page->phrase, shortened if it is very long. */
void page_quote(Page *page, Slice value);

/* Writes the line about inputs that are not complete, if there are any. */
void print_unread(FILE *out, const Run *run, bool colour);

/* A check in full: the field, its line of the message, expected, found and source. */
void page_check(Page *page, size_t indent, const Result *result, const StepResult *step,
                const Check *check);
/* A check in one paragraph. */
void page_check_briefly(Page *page, size_t indent, const Check *check);
/* The outcome with its party and timings. */
void page_outcome(Page *page, size_t indent, const Result *result);
void page_findings(Page *page, size_t indent, const Result *result);
/* What is not known of the procedure, and why it was chosen. */
void page_coverage(Page *page, size_t indent, const Result *result);
