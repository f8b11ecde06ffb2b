/* Bodies that are compressed, in parts, or in another character set. */
#include <criterion/criterion.h>
#define ZLIB_CONST
#include <zlib.h>

#include "sip/body.h"
#include "sip/limits.h"

#define SDP "v=0\r\nm=audio 4000 RTP/AVP 0\r\na=ptime:20.0\r\na=maxptime:20.5\r\n"
#define GZIP "c: application/sdp\r\ne: gzip"

static Arena arena;
static SipParser parser = {.arena = &arena};

static SipMessage *parse(const char *headers, Slice body, uint32_t flags)
{
    Slice head = slice_of(arena_printf(&arena, "SIP/2.0 200 OK\r\n%s\r\n\r\n", headers));
    char *text = arena_alloc(&arena, head.length + body.length);
    memcpy(mempcpy(text, head.data, head.length), body.data, body.length);
    WireMessage *wire = ARENA_NEW(&arena, WireMessage, 1);
    *wire = (WireMessage){.text = {text, head.length + body.length}, .flags = flags};
    return sip_message_parse(&parser, wire);
}

static Slice gzipped(Slice text)
{
    enum { ROOM = 4096, GZIP_WINDOW = 31 };
    char *packed = arena_alloc(&arena, ROOM);
    z_stream stream = {.next_in = (const Bytef *)text.data,
                       .avail_in = (uInt)text.length,
                       .next_out = (Bytef *)packed,
                       .avail_out = ROOM};
    cr_assert_eq(deflateInit2(&stream, 6, Z_DEFLATED, GZIP_WINDOW, 8, Z_DEFAULT_STRATEGY), Z_OK);
    cr_assert_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    return (Slice){packed, stream.total_out};
}

Test(body, gzip_is_inflated)
{
    Slice packed = gzipped(SLICE(SDP));
    SipMessage *message = parse(GZIP, packed, 0);
    cr_assert(message->sdp && slice_equal(message->sdp->text, SLICE(SDP)));
    cr_expect_eq(message->body_length, packed.length);
    cr_expect(parse(GZIP, SLICE(SDP), WIRE_FROM_LOG)->sdp);
}

Test(body, what_cannot_be_inflated_is_not_whole_unless_its_sender_broke_it)
{
    Slice half = slice_take(gzipped(SLICE(SDP)), 30);
    cr_expect(parse(GZIP, half, 0)->body_whole);
    cr_expect_not(parse(GZIP, half, WIRE_FROM_LOG)->body_whole);
    SipMessage *unknown = parse("c: application/sdp\r\ne: br", half, 0);
    cr_expect(!unknown->body_whole && !unknown->sdp);
}

Test(body, inflating_has_limits)
{
    char *zeros = arena_zeroed(&arena, INFLATED_BODY_LIMIT + 1, 1);
    SipMessage *large = parse(GZIP, gzipped((Slice){zeros, INFLATED_BODY_LIMIT + 1}), 0);
    cr_expect(large->over_limit && !large->body_whole);
    Slice largest = gzipped((Slice){zeros, INFLATED_BODY_LIMIT});
    for (size_t i = 1; i < INFLATED_CALL_LIMIT / INFLATED_BODY_LIMIT; i++)
        cr_assert_null(parse("e: gzip", largest, 0)->over_limit);
    cr_expect_not_null(parse("e: gzip", largest, 0)->over_limit);
}

Test(body, an_early_session_is_passed_over_and_part_headers_may_fold)
{
    SipMessage *message =
        parse("c: multipart/mixed;\r\n boundary=\"b;1\"",
              SLICE("--b;1\r\nContent-Type: application/sdp\r\n"
                    "Content-Disposition:\r\n early-session;handling=optional\r\n"
                    "\r\nv=0\r\nm=audio 9 RTP/AVP 8\r\n"
                    "--b;1\r\nContent-Type:\r\n\tapplication/sdp\r\n\r\n" SDP "--b;1--\r\n"),
              0);
    cr_assert(message->sdp && slice_equal(message->sdp->media[0].port, SLICE("4000")));
    cr_expect_eq(message->sdp->media[0].section.lines[0].line, 17);
    cr_expect_null(
        parse("c: application/sdp\r\nContent-Disposition: early-session", SLICE(SDP), 0)->sdp);
}

Test(body, a_packet_time_is_a_number)
{
    const SdpSection *audio = &parse("c: application/sdp", SLICE(SDP), 0)->sdp->media[0].section;
    cr_expect(slice_equal(sdp_line(audio, 'a', SLICE("ptime"))->value, SLICE("20")));
    cr_expect(slice_equal(sdp_line(audio, 'a', SLICE("maxptime"))->value, SLICE("20.5")));
}

Test(body, xml_is_read_in_its_encoding)
{
    const struct {
        const char *type;
        Slice xml;
    } documents[] = {
        {"c: application/pidf+xml", SLICE("<?xml version='1.0' encoding = 'ISO-8859-1'?><\xe9/>")},
        {"c: text/xml;charset=windows-1252", SLICE("<?xml encoding='KOI8-R'?><\xe9/>")},
        {"c: application/pidf+xml", SLICE("\xff\xfe<\0\xe9\0/\0>\0\r\n")},
        {"c: application/pidf+xml", SLICE("\0<\0\xe9\0/\0>")},
        {"c: application/pidf+xml", SLICE("<?xml encoding='UTF-16'?><\xc3\xa9/>")},
        {"c: application/pidf+xml", SLICE("<?xml encoding='none-such'?><\xc3\xa9/>")},
    };
    for (size_t i = 0; i < COUNT_OF(documents); i++)
        cr_expect(slice_ends(parse(documents[i].type, documents[i].xml, 0)->parts[0].content,
                             SLICE("<\xc3\xa9/>")),
                  "%zu", i);
}
