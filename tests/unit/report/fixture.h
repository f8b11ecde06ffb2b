/* A made-up call, and a scratch folder to report it into. */
#pragma once

#include <criterion/criterion.h>

#include "base/buffer.h"
#include "report/reports.h"

/* An INVITE (step 2) whose max-red fails, a 183, and an optional step that is absent.
 * It points into itself, so it must not be copied. */
typedef struct {
    Result result;
    ProcedureInfo procedure;
    Requirement rules[2];
    Check checks[2];
    StepResult steps[3];
    ResultMessage messages[2];
    Finding finding; /* not counted in the result */
} Example;

void example_fail(Example *example);
void example_pass(Example *example);

/* A suite's init and fini: each test runs in an empty folder of its own. */
void enter_scratch(void);
void leave_scratch(void);
/* What these return lives until leave_scratch(). */
const char *read_file(const char *path);
const char *keep_text(Buffer *text);
void write_file(const char *path, Slice text);

/* The view goes to "view.txt", and the lines for standard error to "warnings.txt". */
Reports *start(ReportOptions options);
int finish(Reports *reports);
/* Both of the above, with one result in one input. */
int report_one(ReportOptions options, const Result *result);

size_t occurrences(const char *text, const char *part);
void assert_has(const char *text, const char *part);
void assert_lacks(const char *text, const char *part);
