/* One JUnit suite in the making, within what Jenkins, its xunit plugin and GitLab all accept. */
#include "report/ci/junit_suite.h"

#include "report/escape.h"
#include "report/format.h"

/* Readers cut titles and break on huge text nodes. */
enum { MESSAGE_LENGTH = 250, TEXT_LENGTH = 60000 };

Slice junit_name_key(Buffer *key, Slice name)
{
    buffer_truncate(key, 0);
    char *to = buffer_reserve(key, name.length);
    size_t length = 0;
    for (size_t i = 0; i < name.length; i++) {
        char c = ascii_lower(name.data[i]);
        to[length] = c;
        length += ascii_is_digit(c) || (c >= 'a' && c <= 'z');
    }
    buffer_commit(key, length);
    return buffer_slice(key);
}

static void add_clipped(Buffer *out, Slice text, size_t length)
{
    Slice start = utf8_take(text, length);
    bool shortened = start.length < text.length;
    /* Jenkins and GitLab attach the file that "[[ATTACHMENT|path]]" names. */
    for (Slice mark; (mark = slice_find(start, SLICE("[["))).data; start = slice_skip(mark, 1)) {
        escape_xml(out, slice_take(start, start.length - mark.length));
        buffer_add(out, SLICE("[ "));
    }
    escape_xml(out, start);
    if (shortened)
        buffer_add(out, SLICE("..."));
}

void junit_property(JunitSuite *suite, const char *name, Slice value)
{
    if (!value.data)
        return;
    buffer_add(&suite->properties, SLICE("<property name=\""));
    buffer_add_string(&suite->properties, name);
    buffer_add(&suite->properties, SLICE("\" value=\""));
    escape_xml(&suite->properties, utf8_take(value, MESSAGE_LENGTH));
    buffer_add(&suite->properties, SLICE("\"/>\n"));
}

static void make_unique(JunitSuite *suite, Buffer *name)
{
    size_t length = name->length;
    Counter *first = NULL;
    for (;;) {
        Slice key = junit_name_key(&suite->key, buffer_slice(name));
        Counter *row = counters_get(&suite->names, key, SIZE_MAX);
        if (!row->counts[0]) {
            row->counts[0] = 1;
            return;
        }
        first = first ? first : row;
        buffer_truncate(name, length);
        buffer_add(name, SLICE(" (no. "));
        buffer_add_number(name, ++first->counts[0]);
        buffer_add_char(name, ')');
    }
}

void junit_case(JunitSuite *suite, Buffer *name, CaseState state, const char *type, Slice message,
                Slice text)
{
    static const char *const ELEMENTS[] = {[CASE_PASSED] = "system-out",
                                           [CASE_FAILURE] = "failure",
                                           [CASE_ERROR] = "error",
                                           [CASE_SKIPPED] = "skipped"};
    Buffer *out = &suite->cases;
    suite->counts[state]++;
    make_unique(suite, name);
    buffer_add(out, SLICE("<testcase classname=\""));
    buffer_add(out, buffer_slice(&suite->classname));
    buffer_add(out, SLICE("\" name=\""));
    escape_xml(out, buffer_slice(name));
    buffer_truncate(name, 0);
    if (state == CASE_PASSED && !text.length) {
        buffer_add(out, SLICE("\"/>\n"));
        return;
    }
    buffer_add(out, SLICE("\"><"));
    buffer_add_string(out, ELEMENTS[state]);
    if (state == CASE_FAILURE || state == CASE_ERROR)
        buffer_printf(out, " type=\"%s\"", type);
    if (state != CASE_PASSED) {
        buffer_add(out, SLICE(" message=\""));
        add_clipped(out, message, MESSAGE_LENGTH);
        buffer_add_char(out, '"');
    }
    buffer_add_char(out, '>');
    add_clipped(out, text.length ? text : message, TEXT_LENGTH);
    buffer_add(out, SLICE("</"));
    buffer_add_string(out, ELEMENTS[state]);
    buffer_add(out, SLICE("></testcase>\n"));
}

void junit_counts(Buffer *out, const uint64_t counts[CASE_STATES])
{
    buffer_add(out, SLICE(" tests=\""));
    buffer_add_number(out, counts[CASE_PASSED] + counts[CASE_FAILURE] + counts[CASE_ERROR] +
                               counts[CASE_SKIPPED]);
    buffer_add(out, SLICE("\" failures=\""));
    buffer_add_number(out, counts[CASE_FAILURE]);
    buffer_add(out, SLICE("\" errors=\""));
    buffer_add_number(out, counts[CASE_ERROR]);
    buffer_add_char(out, '"');
}

void junit_suite_end(JunitSuite *suite, Buffer *out, Slice name, int64_t duration, Slice output)
{
    buffer_add(out, SLICE("<testsuite name=\""));
    escape_xml(out, name);
    buffer_add_char(out, '"');
    junit_counts(out, suite->counts);
    buffer_add(out, SLICE(" skipped=\""));
    buffer_add_number(out, suite->counts[CASE_SKIPPED]);
    buffer_add(out, SLICE("\" time=\""));
    format_seconds(out, duration, 3);
    buffer_add(out, SLICE("\">\n"));
    if (suite->properties.length) {
        buffer_add(out, SLICE("<properties>\n"));
        buffer_add(out, buffer_slice(&suite->properties));
        buffer_add(out, SLICE("</properties>\n"));
    }
    buffer_add(out, buffer_slice(&suite->cases));
    if (output.length) {
        buffer_add(out, SLICE("<system-out>"));
        add_clipped(out, output, TEXT_LENGTH);
        buffer_add(out, SLICE("</system-out>\n"));
    }
    buffer_add(out, SLICE("</testsuite>\n"));
    for (size_t i = 0; i < CASE_STATES; i++) {
        suite->totals[i] += suite->counts[i];
        suite->counts[i] = 0;
    }
    buffer_truncate(&suite->classname, 0);
    buffer_truncate(&suite->properties, 0);
    buffer_truncate(&suite->cases, 0);
    counters_clear(&suite->names);
}

void junit_suite_free(JunitSuite *suite)
{
    buffer_free(&suite->classname);
    buffer_free(&suite->properties);
    buffer_free(&suite->cases);
    buffer_free(&suite->key);
    counters_free(&suite->names);
}
