#include <criterion/criterion.h>

#include "session/leg.h"

#define ACCESS "P-Access-Network-Info: 3GPP-NR-FDD\r\n"
#define SDP "c: application/sdp\r\n\r\nv=0\r\n"

static Arena arena;
static WireMessage messages[32];
static Call call = {.messages = messages};

/* Hosts are 192.0.2.N; the caller's tag is "a". */
static void add(int from, int to, int milliseconds, const char *start, const char *cseq,
                const char *to_tag, const char *rest)
{
    WireMessage *message = &messages[call.message_count++];
    message->text =
        slice_of(arena_printf(&arena,
                              "%s\r\nv: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK%.1s%s\r\nf: "
                              "<sip:a@x>;tag=a\r\nt: <sip:b@x>%s%s\r\ni: 1\r\nCSeq: %s\r\n%s\r\n",
                              start, cseq, strstr(cseq, "INVITE") ? "" : to_tag,
                              *to_tag ? ";tag=" : "", to_tag, cseq, rest));
    message->time = milliseconds * MILLISECOND;
    message->source.address = (Address){{192, 0, 2, (uint8_t)from}, 4};
    message->destination.address = (Address){{192, 0, 2, (uint8_t)to}, 4};
}

static Legs legs(void)
{
    return call_legs(&call, &(Address){0}, &arena);
}

Test(leg, tells_copies_from_repeats)
{
    static const int times[] = {0, 1, 2, 500, 501, 1500};
    for (size_t i = 0; i < COUNT_OF(times); i++)
        add(1, 2, times[i], "INVITE sip:b@x SIP/2.0", "1 INVITE", "", ACCESS);
    const Leg *leg = legs().items;
    cr_assert_eq(leg->count, 1);
    cr_assert_eq(leg->messages[0].repeats, 2);
    cr_assert(!leg_timed_out(&leg->messages[0]));
}

Test(leg, links_each_prack_and_answer_within_its_fork)
{
    add(1, 2, 0, "INVITE sip:b@x SIP/2.0", "1 INVITE", "", ACCESS SDP);
    add(2, 1, 10, "SIP/2.0 183 x", "1 INVITE", "b", "RSeq: 1\r\n" SDP);
    add(2, 1, 20, "SIP/2.0 183 x", "1 INVITE", "c", "RSeq: 1\r\n" SDP);
    add(1, 2, 30, "PRACK sip:b@x SIP/2.0", "2 PRACK", "b", "RAck: 1 1 INVITE\r\n");
    add(1, 2, 40, "PRACK sip:c@x SIP/2.0", "2 PRACK", "c", "RAck: 1 1 INVITE\r\n");
    add(2, 1, 50, "SIP/2.0 200 x", "2 PRACK", "b", "");
    const LegMessage *linked = legs().items->messages;
    cr_assert_eq(linked[3].acknowledged, &linked[1]);
    cr_assert_eq(linked[4].acknowledged, &linked[2]);
    cr_assert_eq(linked[5].request, &linked[3]);
    cr_assert_eq(linked[2].offer, &linked[0]);
    cr_assert(!linked[4].shows_loss);
}

Test(leg, a_reply_without_its_cause_and_a_cseq_gap_show_loss)
{
    add(1, 2, 0, "INVITE sip:b@x SIP/2.0", "1 INVITE", "", ACCESS);
    add(2, 1, 10, "SIP/2.0 180 x", "1 INVITE", "b", "");
    add(2, 1, 20, "SIP/2.0 200 x", "2 PRACK", "b", "");
    add(1, 2, 30, "UPDATE sip:b@x SIP/2.0", "3 UPDATE", "b", "");
    const LegMessage *linked = legs().items->messages;
    cr_assert(!linked[1].shows_loss);
    cr_assert(linked[2].shows_loss);
    cr_assert(linked[3].shows_loss);
}

Test(leg, a_proxy_is_no_ue_and_its_hop_is_left_out)
{
    add(1, 2, 0, "INVITE sip:b@x SIP/2.0", "1 INVITE", "", ACCESS);
    add(2, 3, 1, "INVITE sip:b@x SIP/2.0", "1 INVITE", "", "v: SIP/2.0/UDP 192.0.2.2\r\n" ACCESS);
    Legs found = legs();
    cr_assert_eq(found.count, 1);
    cr_assert_eq(found.items->ue.bytes[3], 1);
    cr_assert_eq(found.items->count, 1);
    cr_assert_eq(found.items->all_hops_count, 2);
}
