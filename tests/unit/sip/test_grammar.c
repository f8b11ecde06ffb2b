/* The kinds of valid and invalid forms that RFC 4475 and RFC 5118 describe. */
#include <criterion/criterion.h>

#include "sip/syntax.h"

static Arena arena;
static SipParser parser = {.arena = &arena};

static SipMessage *parse(const char *start_line, const char *header)
{
    WireMessage *wire = ARENA_NEW(&arena, WireMessage, 1);
    wire->text = slice_of(arena_printf(&arena, "%s\r\n%s\r\n\r\n", start_line, header));
    return sip_message_parse(&parser, wire);
}

static SipMessage *with_header(const char *header)
{
    return parse("INVITE sip:b@example.com SIP/2.0", header);
}

static const char *fault_of(SipMessage *message)
{
    SyntaxFault fault;
    return sip_syntax_faults(message, &fault, 1) ? fault.expected : "";
}

static void expect_text(Slice text, const char *wanted, const char *header)
{
    cr_expect(slice_equal(text, slice_of(wanted)), "%.*s in %s", SLICE_ARGS(text), header);
}

Test(grammar, valid_forms_are_taken_and_split)
{
    static const struct {
        const char *header, *user, *host, *label;
    } valid[] = {
        {"To :\r\n sip:b@h.example ;\r\n tag = 1", "b", "h.example", "1"},
        {"To: \"A \\\\\\\" <b>; c\"<sip:b@h.example>;tag=1", "b", "h.example", "1"},
        {"To: one~ two`+'<sip:b@h.example.>;x=\"<;>\";tag=_a~%!", "b", "h.example.", "_a~%!"},
        {"To: \"\xc3\xa9\\\x07\" <sip:b@3gpp.example>", "b", "3gpp.example", ""},
        {"To: <sip:a(!~*')&=+$,/;?b:p&=+$,@h.example>", "a(!~*')&=+$,/;?b", "h.example", ""},
        {"To: <sip:b:@h.example>;tag=1", "b", "h.example", "1"},
        {"To: <sip:*21%23@h.example;%6cr;gr=urn:x[1]>", "*21#", "h.example", ""},
        {"To: <sip:b;p=u%40x@h.example?Route=%3Cx%3E&e=>", "b;p=u@x", "h.example", ""},
        {"To: <SIPS:h>", "", "h", ""},
        {"To: <sip:[2001:db8::a:5070]>", "", "2001:db8::a:5070", ""},
        {"To: sip:b@[::ffff:192.0.2.1]:5070;tag=1", "b", "::ffff:192.0.2.1", "1"},
        {"To: <sip:b@[2001:db8:::192.0.2.1]>", "b", "2001:db8:::192.0.2.1", ""},
        {"To: <tel:*21#;phone-context=h.example>", "*21#", "", ""},
        {"To: <tel:5>", "5", "", ""},
        {"To: <x.y-z+1://h.example:3002/a>", "//h.example:3002/a", "", ""},
        {"To: urn:service:sos;tag=1", "service:sos", "", "1"},
        {"Via: SIP / 2.0\r\n / UDP\r\n 192.0.2.2 : 5060 ; branch = b1", "", "192.0.2.2", "b1"},
        {"Via: SIP/2.0/NEW h.example;x=\"a (b\";branch=b1", "", "h.example", "b1"},
        {"Via: SIP/2.0/UDP [2001:db8::1];received=2001:db8::2;branch=b", "", "2001:db8::1", "b"},
        {"Via: SIP/2.0/UDP [2001:db8::1]:5;received=[2001:db8::2];rport", "", "2001:db8::1", ""},
    };
    for (size_t i = 0; i < COUNT_OF(valid); i++) {
        const char *header = valid[i].header;
        SipMessage *message = with_header(header);
        const SipEntry *entry = sip_first(message, message->headers[0].id);
        cr_expect_str_empty(fault_of(message), "%s", header);
        cr_expect(entry->valid, "%s", header);
        expect_text(entry->uri.user, valid[i].user, header);
        expect_text(entry->uri.host, valid[i].host, header);
        expect_text(entry->label, valid[i].label, header);
    }
    cr_expect_str_empty(fault_of(with_header("Contact: *\r\nMax-Forwards: 0068\r\nl: 0")));
}

Test(grammar, each_invalid_header_is_named_for_its_fault)
{
    static const char *const invalid[][2] = {
        {"To: <sip:b@2001:db8::1>", "in brackets"},
        {"To: <sip:b@[2001:db8::g]>", "host"},
        {"To: <sip:b@[192.0.2.1]>", "host"},
        {"To: <sip:b@192.0.2>", "host"},
        {"To: <sip:b@h..example>", "host"},
        {"To: <sip:b@a@h.example>", "host"},
        {"To: <sip:b@h.example:65536>", "port"},
        {"To: <sip:b@h.example:>", "port"},
        {"To: <sip:*21#@h.example>", "user part"},
        {"To: <sip:a b@h.example>", "user part"},
        {"To: <sip:a%zz@h.example>", "user part"},
        {"To: <sip:a%4@h.example>", "user part"},
        {"To: <sip:@h.example>", "user part"},
        {"To: <tel:+1 555>", "blanks"},
        {"To: < sip:b@h.example >", "scheme"},
        {"To: <b@h.example>", "scheme"},
        {"To: <sip:b@h.example;;lr>", "URI parameters"},
        {"To: <sip:b@h.example;x=a b>", "URI parameters"},
        {"To: <sip:b@h.example?x>", "URI headers"},
        {"To: <sip:b@h.example> x;tag=1", "after the >"},
        {"To: <sip:b@h.example", "a >"},
        {"To: \"Open <sip:b@h.example>", "quotes"},
        {"To: Last, First <sip:b@h.example>", "display name"},
        {"To: <sip:b@h.example>;tag=a b", "one token"},
        {"To: <sip:b@h.example>;tag=", "one token"},
        {"Contact: <sip:b@h.example>;+sip.instance=<urn:x:1>", "one token"},
        {"Contact: <sip:b@h.example>;x=\"open", "one token"},
        {"Contact: <sip:b@h.example>;;", "parameter name"},
        {"Contact: sip:b@h.example?Route=x", "<> around"},
        {"Route: sip:h.example;lr", "in <>"},
        {"P-Asserted-Identity: <sip:b@<null>>", "host"},
        {"Via: SIP/2.0/UDP 2001:db8::1;branch=b", "in brackets"},
        {"Via: SIP/2.0/UDP h.example;branch=a b", "one token"},
        {"Via: SIP/2.0/UDP h.example;;", "parameter name"},
        {"Via: SIP/7.0/UDP h.example", "SIP/2.0/"},
        {"Via: SIP/2.0/UDP", "host"},
        {"Content-Length: -9", "a number"},
        {"Max-Forwards: 300", "up to 255"},
        {"CSeq: 1", "a method"},
        {"CSeq: 99999999999999999999 INVITE", "a number"},
    };
    for (size_t i = 0; i < COUNT_OF(invalid); i++) {
        const char *fault = fault_of(with_header(invalid[i][0]));
        cr_expect(strstr(fault, invalid[i][1]), "%s: \"%s\"", invalid[i][0], fault);
    }
}

Test(grammar, request_lines)
{
    static const char *const invalid[][2] = {
        {"INVITE <sip:b@h.example> SIP/2.0", "scheme"},
        {"INVITE sip:b@h.example; lr SIP/2.0", "URI parameters"},
        {"INVITE sip:b@h.example?Route=x SIP/2.0", "no ?headers"},
        {"INVITE sip:2001:db8::1 SIP/2.0", "in brackets"},
        {"INVITE  sip:b@h.example SIP/2.0", "one blank"},
        {"INVITE sip:b@h.example SIP/2.0 ", "one blank"},
    };
    for (size_t i = 0; i < COUNT_OF(invalid); i++) {
        const char *fault = fault_of(parse(invalid[i][0], "l: 0"));
        cr_expect(strstr(fault, invalid[i][1]), "%s: \"%s\"", invalid[i][0], fault);
    }
    cr_expect_str_empty(fault_of(parse("NEW!%41 sip:b:@[::1]:5060;lr SIP/2.0", "l: 0")));
}

Test(grammar, a_copied_fault_is_known_by_its_source)
{
    SyntaxFault fault;
    cr_assert(sip_syntax_faults(parse("BYE sip:a#@h.example SIP/2.0", "l: 0"), &fault, 1));
    cr_expect(sip_fault_is_copied(&fault, with_header("Contact: <sip:a#@h.example>;x")));
    cr_assert(sip_syntax_faults(parse("INVITE sip:b@555 SIP/2.0", "l: 0"), &fault, 1));
    cr_expect(sip_fault_is_copied(&fault, with_header("P-Associated-URI: <sip:555>")));
    cr_assert(sip_syntax_faults(with_header("To: <sip:b@h.example>;tag="), &fault, 1));
    cr_expect_not(sip_fault_is_copied(&fault, with_header("From: <sip:b@h.example>;tag=1")));
}
