/* One JUnit suite in the making, within what Jenkins, its xunit plugin and GitLab all accept. */
#pragma once

#include "report/counters.h"

typedef enum { CASE_PASSED, CASE_FAILURE, CASE_ERROR, CASE_SKIPPED, CASE_STATES } CaseState;

/* A zeroed JunitSuite is ready, and can be used again after junit_suite_end(). */
typedef struct {
    Buffer classname; /* the caller sets it, escaped */
    Buffer properties, cases, key;
    uint64_t counts[CASE_STATES];
    uint64_t totals[CASE_STATES]; /* of all suites ended */
    Counters names;
} JunitSuite;

/* What is left of a name for a reader that ignores punctuation and case. */
Slice junit_name_key(Buffer *key, Slice name);

/* An absent value leaves the property out. */
void junit_property(JunitSuite *suite, const char *name, Slice value);
/* Numbers a name that the suite already has. `message` is one line; without `text`, it is the text
 * too. A passed case keeps its text as output. */
void junit_case(JunitSuite *suite, Buffer *name, CaseState state, const char *type, Slice message,
                Slice text);
void junit_suite_end(JunitSuite *suite, Buffer *out, Slice name, int64_t duration, Slice output);
/* The attributes tests, failures and errors. */
void junit_counts(Buffer *out, const uint64_t counts[CASE_STATES]);
void junit_suite_free(JunitSuite *suite);
