/* What editors, web pages and other writers do to a log is undone or told, and nothing else is. */
#include "log/read_log.h"

TestSuite(mangling, .fini = forget_log);

static void expect_restored(const char *text, const char *meant, const char *warning)
{
    const Log *log = read_log(text);
    cr_assert_eq(log->count, 1, "%s", text);
    cr_expect_str_eq(log->messages[0].text.data, meant);
    cr_expect_eq(log->messages[0].flags & LOSS, 0, "%s", text);
    cr_expect(!warning || has_warning(log, warning), "%s", text);
    cr_expect_null(log->input->incomplete, "%s", text);
}

#define WITH(header, end) "SIP/2.0 180 Ringing" end header end CORE_HEADERS(end) "l: 0" end end

Test(mangling, entities_and_curly_quotes_are_undone)
{
    const char *meant = WITH("m: \"A\" <sip:a@b>;x=\"y\"", "\r\n");
    expect_restored(WITH("m: &quot;A&#34; &lt;sip:a@b&#x3E;;x=&quot;y&quot;", "\n"), meant,
                    "line 2: HTML entities");
    expect_restored(WITH("m: &quot;A&quot; <sip:a@b>;x=&quot;y&quot;", "\n"), meant, "entities");
    expect_restored(WITH("m: \u201CA\u201D <sip:a@b>;x=\u201Dy\u2033", "\n"), meant,
                    "line 2: curly quotes");
}

Test(mangling, those_of_the_sender_are_kept)
{
#define OWN(end) WITH("m: \"A \u201CB\u201D\" <sip:a@b?x=1&amp;y=2>", end)
    expect_restored(OWN("\n"), OWN("\r\n"), NULL);
#define XML(end)                                                                                   \
    "SIP/2.0 200 OK" end CORE_HEADERS(end) "c: application/xml" end "l: 25" end end                \
                                           "<a>&lt;sip:a@bc&gt;</a>" end
    expect_restored(XML("\n"), XML("\r\n"), NULL);
}

Test(mangling, a_closing_quote_is_no_part_of_a_message)
{
    static const char *const endings[] = {"a=1#015#012\"", "a=1#015\\n\"", "a=1\"", "a=1#015\""};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        expect_restored(replaced("got \"" INVITE("#015#012") "\n", "a=1#015#012", endings[i]),
                        INVITE("\r\n"), NULL);
}

Test(mangling, blanks_become_line_ends_again)
{
    expect_restored("[7,NET] " INVITE(" ") "\n", INVITE("\r\n"), "had become blanks");
    expect_restored(WITH("Warning: 399 a \"see To: b\"", " ") "\n",
                    WITH("Warning: 399 a \"see To: b\"", "\r\n"), NULL);
}

Test(mangling, an_empty_line_inside_a_wrapped_header_does_not_end_the_headers)
{
#define LONG "m: <sip:aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa@b"
    expect_restored(WITH(LONG "\n\nc.example>", "\n"), WITH(LONG "c.example>", "\r\n"), NULL);
}

Test(mangling, a_log_with_cr_alone_may_end_in_lf)
{
    expect_restored(replaced(INVITE("\r"), "a=1\r", "a=1\n"), INVITE("\r\n"), NULL);
}

Test(mangling, any_method_and_any_length_make_a_start_line)
{
    static const char *const starts[] = {"3GPP-X", "_ping", "!do.it*", "invite"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const char *text = replaced(INVITE("\n"), "INVITE", starts[i]);
        cr_expect(slice_starts(read_one(text)->text, slice_of(starts[i])), "%s", starts[i]);
    }
    Buffer uri = {0};
    buffer_printf(&uri, "sip:%020000d@", 1);
    cr_expect_eq(read_one(replaced(INVITE("\n"), "sip:b@", uri.data))->text.length,
                 strlen(INVITE("\r\n")) + 19999);
    buffer_free(&uri);
}

Test(mangling, a_missing_mandatory_header_or_uri_proves_nothing)
{
    cr_expect_eq(read_one(replaced(INVITE("\n"), "Max-Forwards: 70\n", ""))->flags & LOSS,
                 WIRE_LINES_MISSING);
    const WireMessage *message = read_one(replaced(INVITE("\n"), "<sip:a@ims.example>", ""));
    cr_expect_eq(line_flags(message, "From"), LOG_LINE_CUT);
    cr_expect_eq(line_flags(message, "Via"), 0);
}

Test(mangling, what_is_lost_whole_makes_the_log_incomplete)
{
    static const char *const endings[] = {"INVITE sip:b@ims", "INVI", "BYE sip:b SIP/2.0\n",
                                          CORE_HEADERS("\n")};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        cr_expect_not_null(
            read_log(replaced(RINGING("\n") "|", "|", endings[i]))->input->incomplete, "%s",
            endings[i]);
    char holed[2000] = RINGING("\n");
    memcpy(holed + 1500, RINGING("\n"), sizeof(RINGING("\n")));
    const Log *log = read_log_bytes((Slice){holed, sizeof(holed)});
    cr_expect(log->count == 2 && has_warning(log, "NUL bytes stand amid the text"));
    cr_expect_not_null(log->input->incomplete);
    cr_expect_null(read_log_bytes((Slice){holed, 1500})->input->incomplete);
}
