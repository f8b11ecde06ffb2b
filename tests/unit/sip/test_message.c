#include <criterion/criterion.h>

#include "base/buffer.h"
#include "sip/body.h"
#include "sip/limits.h"
#include "sip/syntax.h"
#include "sip/uri.h"

#define REQUEST "INVITE sip:b@example.com SIP/2.0\r\n"

static Arena arena;
static SipParser parser = {.arena = &arena};

static SipMessage *parse_with(const char *text, uint32_t flags)
{
    WireMessage *wire = ARENA_NEW(&arena, WireMessage, 1);
    *wire = (WireMessage){.text = slice_of(text), .flags = flags};
    return sip_message_parse(&parser, wire);
}

static SipMessage *parse(const char *text)
{
    return parse_with(text, 0);
}

static bool is(Slice text, const char *wanted)
{
    return text.data && slice_equal(text, slice_of(wanted));
}

static bool uris_equal(const char *a, const char *b)
{
    return sip_uri_equal(&sip_parse_uri(&parser, slice_of(a))->uri,
                         &sip_parse_uri(&parser, slice_of(b))->uri);
}

static const char *repeated(const char *start, const char *piece, size_t count)
{
    Buffer text = {0};
    buffer_add_string(&text, start);
    while (count--)
        buffer_add_string(&text, piece);
    const char *copy = arena_string(&arena, buffer_slice(&text));
    buffer_free(&text);
    return copy;
}

Test(message, reads_any_legal_spelling_of_a_header)
{
    SipMessage *message =
        parse(REQUEST "k : 100rel,\r\n\ttimer\r\nSUPPORTED:precondition\r\n"
                      "v: SIP / 2.0 / UDP\t[2001:db8::1] : 5060 ; branch = z9hG4bK1\r\n"
                      "f: \"A, <B>\" <sip:a@example.com> ; tag = 7\r\n\r\n");
    const SipValues *tags = sip_values(message, HEADER_SUPPORTED);
    cr_assert_eq(tags->count, 3);
    cr_assert(is(tags->items[1].text, "timer"));
    cr_assert_eq(tags->items[2].line, 4);
    cr_assert(is(sip_first(message, HEADER_VIA)->uri.host, "2001:db8::1"));
    cr_assert(is(sip_header_param(message, HEADER_VIA, SLICE("branch")), "z9hG4bK1"));
    cr_assert(is(sip_first(message, HEADER_FROM)->uri.text, "sip:a@example.com"));
    cr_assert(is(sip_header_param(message, HEADER_FROM, SLICE("tag")), "7"));
}

Test(message, names_the_broken_header_and_keeps_the_rest)
{
    SipMessage *message =
        parse(REQUEST "From: <sip:a@example.com;tag=1\r\nTo: <sip:b@example.com:x>;tag=2\r\n"
                      "CSeq: 1 INVITE\r\nCSeq: 2 INVITE\r\nno colon\r\n\r\n");
    SyntaxFault faults[8];
    cr_assert_eq(sip_syntax_faults(message, faults, COUNT_OF(faults)), 4);
    cr_assert_str_eq(faults[0].field, "From");
    cr_assert_eq(faults[1].line, 3);
    cr_assert_str_eq(faults[2].expected, "only one such header");
    cr_assert_eq(faults[3].line, 6);
    cr_assert(is(sip_header_param(message, HEADER_TO, SLICE("tag")), "2"));
    cr_assert_eq(message->cseq, 1);
}

Test(message, a_cut_line_is_dropped_and_the_rest_is_not_whole)
{
    SipMessage *message = parse_with(REQUEST "Require: 100rel\r\nSupported: precon", WIRE_CUT);
    cr_assert_null(sip_header(message, HEADER_SUPPORTED));
    cr_assert(sip_has_token(message, HEADER_REQUIRE, SLICE("100rel")));
    cr_assert(!message->headers_whole);
}

Test(uri, compares_by_value)
{
    cr_assert(uris_equal("sip:a@[2001:DB8:0::1]:5060", "SIP:%61@[2001:db8::1]"));
    cr_assert(uris_equal("tel:+1-202-555", "tel:+1202555"));
    cr_assert(uris_equal("tel:5", "tel:5"));
    cr_assert(!uris_equal("sip:a@example.com", "sip:A@example.com"));
    cr_assert(!uris_equal("sip:a@example.com;user=phone", "sip:a@example.com"));
    cr_assert(!uris_equal("sip:a@example.com:5062", "sip:a@example.com"));
}

Test(body, finds_sdp_in_a_multipart_body_with_its_line_numbers)
{
    SipMessage *message = parse(
        REQUEST "c: Multipart/Mixed; boundary=\"b 1\"\r\n\r\n"
                "--b 1\r\nContent-Type: application/pidf+xml\r\nContent-ID: <x>\r\n\r\n<a/>\r\n"
                "--b 1\r\ncontent-type: application/SDP\r\n\r\nv=0\r\nm=audio 0 RTP/AVP 8 96\r\n"
                "a=fmtp:96 b=2; a=1;\r\na=rtpmap:96 EVS/16000\r\n--b 1--\r\n");
    cr_assert_eq(message->part_count, 2);
    cr_assert(is(message->parts[0].id, "<x>"));
    const SdpMedia *audio = sdp_media(message->sdp, SLICE("audio"));
    cr_assert(audio->declined);
    cr_assert(is(audio->payloads[0].codec, "PCMA"));
    cr_assert_eq(audio->payloads[1].fmtp->line, 14);
    cr_assert(is(sdp_format_param(&audio->payloads[1], SLICE("A")), "1"));
}

Test(body, padding_does_not_count_but_a_short_length_does)
{
    cr_assert_eq(parse(REQUEST "l: 5\r\n\r\nv=0\r\n\r\n")->body_length, 5);
    cr_assert_eq(parse(REQUEST "l: 3\r\n\r\nv=0\r\n")->body_length, 5);
}

Test(limits, past_each_the_message_counts_as_cut)
{
    const char *sdp = REQUEST "c: application/sdp\r\n\r\nv=0\r\n";
    cr_assert_null(parse(repeated(REQUEST, "X: 1\r\n", HEADER_LINE_LIMIT - 1))->over_limit);
    cr_assert(!parse(repeated(REQUEST, "X: 1\r\n", HEADER_LINE_LIMIT))->headers_whole);
    cr_assert(!parse(repeated(sdp, "a=x\r\n", SDP_LINE_LIMIT))->sdp->whole);
    cr_assert(!parse(repeated(sdp, "m=audio 1 RTP/AVP 0\r\n", SDP_MEDIA_LIMIT + 1))->sdp->whole);
    cr_assert(sip_values(parse(repeated(REQUEST "Require: ", "a,", HEADER_ENTRY_LIMIT + 1)),
                         HEADER_REQUIRE)
                  ->damaged);
    cr_assert(
        sip_values(parse(repeated(REQUEST "To: <sip:a@b>", ";a", ENTRY_SIZE_LIMIT)), HEADER_TO)
            ->damaged);
    cr_assert_not_null(parse(repeated(REQUEST "c: multipart/mixed;boundary=b\r\n\r\n",
                                      "--b\r\n\r\nx\r\n", BODY_PART_LIMIT + 1))
                           ->over_limit);
    const char *nested = REQUEST "c: multipart/mixed;boundary=0\r\n\r\n";
    for (int depth = 0; depth < MULTIPART_DEPTH_LIMIT; depth++)
        nested = arena_printf(&arena, "%s--%d\r\nc: multipart/mixed;boundary=%d\r\n\r\n", nested,
                              depth, depth + 1);
    cr_assert_not_null(parse(nested)->over_limit);
}

Test(message, the_usual_spelling_of_a_header_is_never_taken_for_another)
{
    for (HeaderId id = 0; id < HEADER_OTHER; id++) {
        const char *name = sip_header_info[id].name.data;
        SipMessage *message =
            parse(arena_printf(&arena, REQUEST "%sx: 1\r\n%s:  2 \r\n\r\n", name, name));
        cr_expect_eq(message->headers[0].id, HEADER_OTHER, "%sx", name);
        cr_expect(is(sip_header_text(message, id), "2"), "%s", name);
    }
}

Test(message, is_not_pristine_if_a_header_may_have_too_many_values)
{
    cr_expect(parse(repeated(REQUEST "Supported: a", ",a", 100))->pristine);
    cr_expect_not(parse(repeated(REQUEST "Supported: a", ",a", HEADER_ENTRY_LIMIT))->pristine);
    cr_expect_not(parse(repeated(REQUEST, "k: a,a\r\n", HEADER_ENTRY_LIMIT / 2 + 1))->pristine);
}
