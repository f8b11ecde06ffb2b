#include <criterion/criterion.h>

#include "session/tracker/peek.h"

static Peek peek_at(const char *text, uint32_t flags)
{
    Peek peek;
    peek_message(&(WireMessage){.text = slice_of(text), .flags = flags}, &peek);
    return peek;
}

static bool is(Slice text, const char *expected)
{
    return text.data && slice_equal(text, slice_of(expected));
}

Test(peek, reads_every_spelling_of_a_header)
{
    static const char *const texts[] = {
        "SIP/2.0 180 Ringing\r\nCall-ID: a@b\r\nCSeq: 7 INVITE\r\n\r\nbody",
        "SIP/2.0 180 Ringing\r\ncseq:7 INVITE\r\nI:a@b\r\n\r\nbody",
        "SIP/2.0 180 Ringing\nCALL-id \t: a@b \nCSeq  :  007   INVITE\n\nbody",
        "SIP/2.0 180 Ringing\r\ni :\r\n a@b\r\nCSeq: 7\r\n\tINVITE\r\n\r\nbody",
        "\r\nSIP/2.0 180\r\nCall-IDs: x\r\ni: a@b\r\ni: z\r\nCSeq: 7 INVITE\r\n\r\nbody",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Peek peek = peek_at(texts[i], 0);
        cr_expect(is(peek.call_id, "a@b") && is(peek.body, "body"), "%s", texts[i]);
        cr_expect(peek.status == 180 && peek.sequence == 7 && peek.method == PEEK_INVITE);
    }
}

Test(peek, takes_no_header_from_the_body_or_from_half_a_line)
{
    cr_expect_null(peek_at("MESSAGE sip:a SIP/2.0\r\n\r\nCall-ID: a\r\n", 0).call_id.data);
    cr_expect_null(peek_at("BYE sip:a SIP/2.0\r\nCall-ID: ab", WIRE_CUT).call_id.data);
    cr_expect(is(peek_at("BYE sip:a SIP/2.0\r\nCall-ID: ab\r", WIRE_CUT).call_id, "ab"));
}

Test(peek, counts_vias_on_one_line_or_several)
{
    cr_expect(!peek_at("BYE a SIP/2.0\r\nv: SIP/2.0/UDP a\r\n\r\n", 0).several_vias);
    cr_expect(peek_at("BYE a SIP/2.0\r\nv: SIP/2.0/UDP a, SIP/2.0/UDP b\r\n\r\n", 0).several_vias);
    cr_expect(peek_at("BYE a SIP/2.0\r\nv: a\r\nTo: c\r\nVIA: b\r\n\r\n", 0).several_vias);
}

Test(peek, finds_tags_uris_and_hosts)
{
    cr_expect(is(peek_tag(SLICE("<sip:a@b;tag=no> ; TAG = yes;x")), "yes"));
    cr_expect_null(peek_tag(SLICE("\"tag=no\" <sip:a@b>;xtag=no")).data);
    cr_expect(is(peek_uri(SLICE("\"A\" <sip:a@b;sos>;x")), "sip:a@b;sos"));
    cr_expect(is(peek_uri(SLICE("sip:a@b;+sip.instance=\"<urn:x>\"")), "sip:a@b"));
    cr_expect(is(peek_uri_host_port(SLICE("sip:1;ctx=a@[::1]:5;lr")), "[::1]:5"));
    cr_expect(is(peek_via_host_port(SLICE("SIP / 2.0 / UDP 192.0.2.1:5 ;rport")), "192.0.2.1:5"));
    cr_expect_eq(peek_address(SLICE("[::1]:5")).version, 6);
    cr_expect_eq(peek_address(SLICE("192.0.2.1:5")).version, 4);
    cr_expect_eq(peek_address(SLICE("192.0.*.*:5")).version, 0);
}

Test(peek, blanks_keys_and_nothing_else)
{
    char text[] = "Digest nonce=\"+ik=+ck=\",CK = \"0a1b\",\r\n ik=2c3d, stick=\"4\", ck=\"5e";
    peek_blank_keys(text, strlen(text));
    cr_expect_str_eq(text,
                     "Digest nonce=\"+ik=+ck=\",CK = \"****\",\r\n ik=****, stick=\"4\", ck=\"**");
}
