/* Masks, cuts and lost lines: each is told, and a fault of the sender is not taken for one. */
#include "log/read_log.h"

TestSuite(loss, .fini = forget_log);

static bool is_masked(const char *value)
{
    const WireMessage *message = read_one(replaced(RINGING("\n"), "<sip:b@ims.example>", value));
    cr_expect_eq((message->flags & WIRE_MASKED) != 0, line_flags(message, "To") == LOG_LINE_MASKED);
    cr_expect_eq(line_flags(message, "From"), 0);
    return message->flags & WIRE_MASKED;
}

Test(loss, masks_are_found)
{
    static const char *const values[] = {
        "<sip:+1xxx@a>",          "<sip:XXXX@a>",
        "<sip:+1555****12@a>",    "<tel:+1555xx00>",
        "<sip:10.45.x.x>",        "<sip:[2001:db8:*::1]>",
        "<sip:192.0.2.xx:5060>",  "<sip:<sip username>@a>",
        "<sip:fs.ext.ip.addr>",   "<private>",
        "<sip:[redacted]@a>",     "<sip:a@MY_IP>",
        "<sip:a@b>;tag=abxxxxcd", "<sip:NNNNN@a>",
    };
    for (size_t i = 0; i < COUNT_OF(values); i++)
        cr_expect(is_masked(values[i]), "%s", values[i]);
}

Test(loss, ordinary_values_are_no_masks)
{
    static const char *const values[] = {
        "*",
        "*/*",
        "<sip:**21*123%23@a>",
        "<sip:*31*1555@a>",
        "<sip:a@b>;tag=7xx9",
        "<sip:a@b>;tag=aQxxxR2",
        "<sip:maxx@exxon.example>",
        "<sip:[2001:db8::1]>",
        "CM/R016x.03.0.124.0",
        "<sip:1@<null>>",
        "<b>bold</b>",
        "<sip:x@x.example>",
        "[x=640,y=480]",
        "Z0LAFtoHgUaAbQoTUAAAAA==",
    };
    for (size_t i = 0; i < COUNT_OF(values); i++)
        cr_expect_not(is_masked(values[i]), "%s", values[i]);
}

Test(loss, a_mask_explains_a_short_body)
{
    const WireMessage *message =
        read_one(replaced(INVITE("\n"), "c=IN IP4 192.0.2.10", "c=IN IP4 XXX"));
    cr_expect_eq(message->flags, WIRE_FROM_LOG | WIRE_MASKED);
    cr_expect_eq(line_flags(message, "a=1"), 0);
}

Test(loss, a_file_that_ends_in_a_message_cuts_it)
{
    Slice whole = SLICE(INVITE("\n"));
    size_t first = (size_t)(strstr(whole.data, "Via:") - whole.data) + strlen("Via:");
    for (size_t length = first; length < whole.length - 1; length++) {
        const Log *log = read_log_bytes(slice_take(whole, length));
        cr_assert_eq(log->count, 1);
        cr_expect(log->messages[0].flags & WIRE_CUT, "cut at %zu", length);
        cr_expect(has_warning(log, "line 1: the log lacks a part"), "cut at %zu", length);
    }
    const Log *log = read_log_bytes(slice_take(whole, whole.length - strlen("recv\na=1\n")));
    cr_expect_eq(line_flags(&log->messages[0], "a=send"), LOG_LINE_CUT);
    cr_expect_eq(read_log_bytes(slice_take(whole, whole.length - 1))->messages[0].flags & LOSS, 0);
}

Test(loss, a_dropped_line_is_told)
{
    cr_expect(read_one(replaced(INVITE("\n"), "t=0 0\n", ""))->flags & WIRE_LINES_MISSING);
    const char *counted = "UDP message sent (179 bytes):\n" RINGING("\n");
    cr_expect_eq(read_one(counted)->flags & LOSS, 0);
    cr_expect_eq(read_one(replaced(counted, "Call-ID: c1\n", ""))->flags & LOSS,
                 WIRE_LINES_MISSING);
    cr_expect_eq(read_one(replaced(RINGING("\n"), "Call-ID: c1", "..."))->flags & LOSS,
                 WIRE_LINES_MISSING);
}

Test(loss, a_line_that_is_all_mask_may_be_any_header)
{
    cr_expect_eq(read_one(replaced(RINGING("\n"), "CSeq", "<private>\nCSeq"))->flags & LOSS,
                 WIRE_LINES_MISSING);
}

Test(loss, headers_without_a_length_are_whole_only_by_a_byte_count)
{
#define UNCOUNTED "SIP/2.0 100 Trying\n" CORE_HEADERS("\n") "\n"
    const Log *log = read_log("UDP message sent (159 bytes):\n" UNCOUNTED UNCOUNTED);
    cr_assert_eq(log->count, 2);
    cr_expect_eq(log->messages[0].flags & LOSS, 0);
    cr_expect_eq(log->messages[1].flags & LOSS, WIRE_CUT);
}

Test(loss, a_wrong_sdp_version_is_kept)
{
    const WireMessage *message = read_one(replaced(INVITE("\n"), "v=0", "v=1"));
    cr_expect_eq(line_flags(message, "v=1"), 0);
    cr_expect_eq(message->flags, WIRE_FROM_LOG);
}

Test(loss, logcat_tells_of_dropped_lines)
{
#define LINE "\n03-14 10:00:00.100  2100  2188 D Sip: "
    const char *text = replaced(LINE RINGING(LINE), "Call-ID: c1",
                                "Call-ID: c1\n03-14 10:00:00.100  2100  2188 I chatty  : "
                                "uid=1001(radio) ims expire 2 lines");
    cr_expect_eq(read_one(text)->flags & LOSS, WIRE_LINES_MISSING);
    cr_expect_eq(read_one(LINE RINGING(LINE))->flags & LOSS, 0);
}

Test(loss, a_byte_count_proves_that_a_fault_is_the_senders)
{
    const char *text = replaced("UDP message sent (179 bytes):\n" RINGING("\n"), "h: 0", "h: 9");
    cr_expect_eq(read_one(text)->flags & LOSS, 0);
    text = replaced("UDP message sent (179 bytes):\n" RINGING("\n"), "Call-ID: c1", "Call-ID  c1");
    const WireMessage *message = read_one(text);
    cr_expect_eq(line_flags(message, "Call-ID  c1"), 0);
    cr_expect_eq(message->flags & LOSS, 0);
}

Test(loss, marks_of_truncation)
{
    const WireMessage *message =
        read_one(replaced(INVITE("\n"), "recv\na=1\n", "<\xE2\x80\xA6>\nnext entry\n"));
    cr_expect_eq(message->flags & LOSS, WIRE_CUT);
    cr_expect_eq(line_flags(message, "a=send"), LOG_LINE_CUT);
    message =
        read_one(replaced(RINGING("\n"), "Content-Length: 0", "*** message truncated at 9 ***"));
    cr_expect(message->flags & WIRE_CUT);
}

#define TREE                                                                                       \
    "Session Initiation Protocol (180)\n    Status-Line: SIP/2.0 180 Ringing\n"                    \
    "        Status-Code: 180\n    Message Header\n        " CORE_HEADERS(                         \
        "\n            Detail: x\n        ") "[Generated Call-ID: c1]\n        Content-Length: "   \
                                             "0\n"

Test(loss, wireshark_cuts_lines_and_collapses_branches)
{
    cr_expect_str_eq(read_one(TREE)->text.data, RINGING("\r\n"));
    static const char *const marked[] = {
        " [truncated]Via: ", " [\xE2\x80\xA6]Via: ", "Via [\xE2\x80\xA6]: "};
    for (size_t i = 0; i < COUNT_OF(marked); i++) {
        const WireMessage *message = read_one(replaced(TREE, "Via: ", marked[i]));
        cr_expect_str_eq(message->text.data, RINGING("\r\n"));
        cr_expect_eq(line_flags(message, "Via"), LOG_LINE_CUT);
        cr_expect_eq(message->flags, WIRE_FROM_LOG);
    }
    const char *collapsed = replaced(TREE, "Length: 0\n", "Length: 108\n    Message Body\n");
    cr_expect_eq(read_one(collapsed)->flags & LOSS, LOSS);
}

Test(loss, headers_without_a_start_line_are_told)
{
    const Log *log = read_log(CORE_HEADERS("\n") "\n" RINGING("\n") CORE_HEADERS("\n"));
    cr_expect_eq(log->count, 1);
    cr_expect(
        has_warning(log, "line 5: a SIP message lacks its start line and was not read (and 1"));
}
