/* A short call for the writers: an INVITE that fails, a repeated 183, a missing PRACK, a step that
 * was never due, and a CANCEL outside the procedure. */
#pragma once

#include <criterion/criterion.h>

#include "report/html/html.h"

/* It points into itself, so it must not be copied. */
typedef struct {
    Result result;
    ProcedureInfo procedure;
    Requirement rules[3];
    Check checks[3];
    StepResult steps[4];
    ResultMessage messages[3];
    Finding finding;
} Sample;

void sample_init(Sample *sample);
/* Turns the sample into one whose every step passes. */
void sample_pass(Sample *sample);
/* Finishes and frees the writer. The text is valid until the next call. */
const char *finish(Writer *writer, const Run *run);
size_t occurrences(const char *text, const char *part);

#define assert_has(text, part) cr_assert(strstr(text, part), "no \"%s\" in:\n%s", part, text)
#define assert_lacks(text, part) cr_assert(!strstr(text, part), "\"%s\" in:\n%s", part, text)
