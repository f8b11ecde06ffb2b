#include <criterion/criterion.h>

#include "sip/pattern.h"

static const char invite[] = "INVITE sip:bob@example.com SIP/2.0\r\n"
                             "From: <sip:alice@example.com>;tag=one\r\n"
                             "CSeq: 17 INVITE\r\n"
                             "Max-Forwards: 70\r\n"
                             "Supported: 100rel\r\n"
                             "Content-Type: application/sdp\r\n"
                             "\r\n"
                             "v=0\r\n"
                             "o=- 5 6 IN IP4 192.0.2.1\r\n"
                             "m=audio 5004 RTP/AVP 96\r\n"
                             "c=IN IP4 192.0.2.2\r\n"
                             "a=rtcp:5005\r\n"
                             "a=ptime:20\r\n";

static Arena arena;
static SipParser parser = {.arena = &arena};

static Slice pattern_after(const char *old, const char *new)
{
    const char *at = strstr(invite, old);
    cr_assert_not_null(at, "%s", old);
    WireMessage *wire = ARENA_NEW(&arena, WireMessage, 1);
    wire->text = slice_of(
        arena_printf(&arena, "%.*s%s%s", (int)(at - invite), invite, new, at + strlen(old)));
    const SipMessage *message = sip_message_parse(&parser, wire);
    char *start = arena_alloc(&arena, sip_pattern_room(message));
    const char *end = sip_write_pattern(message, start);
    return end ? (Slice){start, (size_t)(end - start)} : NO_SLICE;
}

static bool keeps_pattern(const char *old, const char *new)
{
    return slice_equal(pattern_after(old, old), pattern_after(old, new));
}

Test(pattern, leaves_out_what_changes_from_call_to_call)
{
    cr_expect(keeps_pattern("bob", "carol"));
    cr_expect(keeps_pattern("tag=one", "tag=three"));
    cr_expect(keeps_pattern("17", "1800"));
    cr_expect(keeps_pattern("5 6 IN IP4 192.0.2.1", "55 56 IN IP6 2001:db8::1"));
    cr_expect(keeps_pattern("192.0.2.2", "198.51.100.2"));
    cr_expect(keeps_pattern("5004", "40000"));
    cr_expect(keeps_pattern("5005", "40001"));
}

Test(pattern, holds_all_that_generic_rows_read)
{
    cr_expect_not(keeps_pattern("INVITE sip", "UPDATE sip"));
    cr_expect_not(keeps_pattern("SIP/2.0", "SIP/2.1"));
    cr_expect_not(keeps_pattern("From", "To"));
    cr_expect_not(keeps_pattern("70", "0"));
    cr_expect_not(keeps_pattern("100rel", "timer"));
    cr_expect_not(keeps_pattern("v=0", "v=1"));
    cr_expect_not(keeps_pattern("c=IN", "c= IN"));
    cr_expect_not(keeps_pattern("5004", "0"));
    cr_expect_not(keeps_pattern("RTP/AVP 96", "RTP/AVP 97"));
    cr_expect_not(keeps_pattern("ptime:20", "ptime:40"));
}

Test(pattern, is_refused_where_it_could_hide_an_empty_header)
{
    cr_expect_not_null(pattern_after("100rel", "").data);
    cr_expect_null(pattern_after("17 INVITE", "").data);
}
