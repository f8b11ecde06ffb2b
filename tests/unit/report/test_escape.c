#include "fixture.h"
#include "report/escape.h"
#include "report/format.h"

static void assert_text(Buffer *out, const char *expected)
{
    cr_assert_str_eq(buffer_slice(out).data, expected);
    buffer_free(out);
}

static void assert_escapes(void (*escape)(Buffer *, Slice), Slice text, const char *expected)
{
    Buffer out = {0};
    escape(&out, text);
    assert_text(&out, expected);
}

Test(escape, xml_has_no_markup_and_no_forbidden_character)
{
    assert_escapes(escape_xml, SLICE("<a b=\"'&\">\0\x01\r\n\xff"),
                   "&lt;a b=&quot;&#39;&amp;&quot;&gt;\\x00\\x01\\x0d\n\\xff");
    assert_escapes(escape_xml, SLICE("\xc3\xa9\xef\xbf\xbf\xed\xa0\x80\xc0\x80\xe2\x82"),
                   "\xc3\xa9\\xef\\xbf\\xbf\\xed\\xa0\\x80\\xc0\\x80\\xe2\\x82");
}

Test(escape, the_terminal_gets_no_control_of_either_set)
{
    assert_escapes(escape_terminal, SLICE("\033[2J\xc2\x9b\n\t\x7f"),
                   "\\x1b[2J\\xc2\\x9b\\x0a \\x7f");
    const char reordering[] = {'\xe2', '\x80', '\xae'};
    assert_escapes(escape_terminal, (Slice){reordering, 3}, "\\xe2\\x80\\xae");
}

Test(escape, json_tells_when_it_is_not_exact)
{
    Buffer out = {0};
    cr_assert(escape_json(&out, SLICE("\"\\\0\r\n\xc3\xa9")));
    assert_text(&out, "\"\\\"\\\\\\u0000\\r\\n\xc3\xa9\"");
    cr_assert(!escape_json(&out, SLICE("a\xff")));
    assert_text(&out, "\"a\\\\xff\"");
}

Test(escape, a_csv_cell_is_never_a_formula)
{
    assert_escapes(escape_csv, SLICE("=1+1"), "'=1+1");
    assert_escapes(escape_csv, SLICE("\t@x"), "' @x");
    assert_escapes(escape_csv, SLICE("+a,\"b\"\n"), "\"'+a,\"\"b\"\"\\x0a\"");
    assert_escapes(escape_csv, NO_SLICE, "");
}

Test(escape, markdown_has_no_link_tag_or_cell)
{
    assert_escapes(escape_markdown, SLICE("![x](http://h) <b>|`@me\n"),
                   "!\\[x\\](http\\://h) \\<b\\>\\|\\`\\@me\\\\x0a");
}

Test(format, durations_and_times)
{
    Buffer out = {0};
    format_duration(&out, 140 * MILLISECOND);
    assert_text(&out, "140 ms");
    format_duration(&out, 2950 * MILLISECOND);
    assert_text(&out, "3.0 s");
    format_duration(&out, 200 * SECOND);
    assert_text(&out, "3 min 20 s");
    format_time(&out, 1700000000 * SECOND + 7 * MILLISECOND, false);
    assert_text(&out, "2023-11-14T22:13:20.007Z");
    format_time(&out, TIME_UNKNOWN, false);
    assert_text(&out, "");
}

Test(format, only_real_days_are_dates)
{
    cr_assert(date_is_valid(SLICE("2024-02-29")));
    cr_assert(!date_is_valid(SLICE("2100-02-29")));
    cr_assert(!date_is_valid(SLICE("2024-13-01")));
    cr_assert(!date_is_valid(SLICE("01/02/2024")));
}
