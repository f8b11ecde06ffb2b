/* Calls that are answered: the ACK, the media, the session timer and the release. */
#include "diagnose/script.h"

#define OFFER_AND_ANSWER(offer, answer)                                                            \
    "0 > INVITE 1" UE_AUDIO offer, "3 < 200 1 INVITE" NETWORK_AUDIO answer, "3.1 > ACK 1", HANG_UP
#define TIMED(refresher)                                                                           \
    DIAL, "3 < 200 1 INVITE|Session-Expires: 1800;refresher=" refresher NETWORK_AUDIO AMR_WB,      \
        "3.1 > ACK 1"
#define REPEATED_ANSWER DIAL, "3 < 200 1 INVITE x6" NETWORK_AUDIO AMR_WB

Test(answered, healthy)
{
    Outcome outcome =
        TELL(CONNECTED, "15 > BYE 2|Reason: RELEASE_CAUSE ;cause=1 ;text=\"User ends call\"");
    EXPECT_FINE(outcome, "Answered");
    cr_expect_str_eq(
        outcome.text,
        "Answered after 3.0 s, released by the UE after 12 s (its Reason: user ends call).");
    cr_expect_str_eq(outcome.state, "answered");
    cr_expect_eq(outcome.to_ringing, SECOND);
    cr_expect_eq(outcome.to_answer, 3 * SECOND);
    cr_expect_eq(outcome.duration, 12 * SECOND);
}

Test(answered, with_messages_lost)
{
    cr_expect_eq(TELL(CONNECTED).duration, TIME_UNKNOWN);
    EXPECT_FINE(TELL(CONNECTED), "the trace ends before its release");
    EXPECT_FINE(TELL(DIAL, ANSWER, HANG_UP), "released by the UE");
    EXPECT_FINE(TELL(DIAL, "1 < 180 1 INVITE", "15 < BYE 1"), "lacks the 200");
    EXPECT_FINE(TELL(CONNECTED, "15 < 200 2 BYE"),
                "released by the UE with a BYE that the trace lacks");
    EXPECT_FINE(TELL(ANSWER, "3.1 > ACK 1", HANG_UP), "lacks the INVITE");
}

Test(answered, no_single_loss_raises_an_alarm)
{
    const char *const whole[] = {DIAL,
                                 "0.2 < 183 1 INVITE" RELIABLE NETWORK_AUDIO AMR_WB,
                                 "0.3 > PRACK 2|RAck: 1 1 INVITE",
                                 "0.4 < 200 2 PRACK",
                                 "1 < 180 1 INVITE",
                                 "3 < 200 1 INVITE",
                                 "3.1 > ACK 1",
                                 "35 > BYE 3",
                                 "35.1 < 200 3 BYE",
                                 NULL};
    for (size_t run = 0; run < 2 * (COUNT_OF(whole) - 1); run++) {
        const char *lines[COUNT_OF(whole)];
        for (size_t i = 0, kept = 0; i < COUNT_OF(whole); i++)
            if (i != run / 2)
                lines[kept++] = whole[i];
        EXPECT_FINE(tell_script(&(Setting){.tcp = run % 2, .watched = 100}, lines), "nswered");
    }
}

Test(answered, forks)
{
    EXPECT_FINE(TELL(DIAL, "1 < 183 1 INVITE tag=c" NETWORK_AUDIO "8", "2 < 180 1 INVITE", ANSWER,
                     "3.1 > ACK 1", HANG_UP),
                "the INVITE had 2 early dialogs");
    EXPECT_FINE(TELL(CONNECTED, "3.2 < 200 1 INVITE tag=c", "3.3 > ACK 1 tag=c",
                     "3.3 > BYE 9 tag=c", HANG_UP),
                "after 12 s", "2 answered");
}

Test(answered, ack_missing)
{
    EXPECT(TELL(REPEATED_ANSWER), PARTY_UE, "ACK missing", "no ACK for the 200");
    EXPECT(TELL("0 < INVITE 1", "3 > 200 1 INVITE x6", "35 > BYE 1|Reason: RELEASE_CAUSE;cause=4"),
           PARTY_NETWORK, "ACK missing", "SIP time-out, no ACK");
    EXPECT_FINE(TELL(DIAL, "3 < 200 1 INVITE x2" NETWORK_AUDIO AMR_WB, "4.6 > ACK 1", HANG_UP),
                "Answered");
}

Test(answered, ack_does_not_match)
{
    EXPECT(TELL(REPEATED_ANSWER, "3.1 > ACK 1 uri=sip:b@example"), PARTY_UE, "ACK does not match",
           "Request-URI");
    EXPECT(TELL(REPEATED_ANSWER, "3.1 > ACK 1 tag=z"), PARTY_UE, "ACK does not match", "To tag");
    EXPECT(TELL(REPEATED_ANSWER, "3.1 > ACK 2"), PARTY_UE, "ACK does not match", "CSeq");
    EXPECT(TELL(REPEATED_ANSWER, "3.1 > ACK 1|Route: <sip:p.example;lr>"), PARTY_UE,
           "ACK does not match", "Route");
    EXPECT(TELL(REPEATED_ANSWER, "3.1 > ACK 1"), PARTY_NETWORK, "ACK not received",
           "in spite of the ACK");
    EXPECT_FINE(TELL(DIAL, ANSWER, "3.1 > ACK 1 uri=sip:b@example", HANG_UP), "Answered");
}

Test(answered, codecs_disagree)
{
    EXPECT(TELL(OFFER_AND_ANSWER(AMR_WB, "8")), PARTY_NETWORK, "no common codec",
           "has only PCMA, which was not offered");
    EXPECT(TELL(OFFER_AND_ANSWER(AMR_WB "|a=fmtp:97 octet-align=1", AMR_WB)), PARTY_NETWORK,
           "octet-align differs", "octet-align=1", "without octet-align");
    EXPECT(
        TELL(OFFER_AND_ANSWER(AMR_WB "|a=fmtp:97 mode-set=0,1,2", AMR_WB "|a=fmtp:97 mode-set=8")),
        PARTY_NETWORK, "mode-set differs", "mode-set=0,1,2", "mode-set=8");
    EXPECT(TELL(DIAL, "3 < 200 1 INVITE|c=IN IP4 192.0.2.2|m=audio 0 RTP/AVP 97"), PARTY_NETWORK,
           "audio declined", "port 0");
    EXPECT(TELL(DIAL, "3 < 200 1 INVITE", "3.1 > ACK 1", "3.2 > BYE 2"), PARTY_NETWORK,
           "offer not answered", "has no body");
}

Test(answered, codecs_agree)
{
    EXPECT_FINE(
        TELL(OFFER_AND_ANSWER(
            AMR_WB, "8 100|a=rtpmap:100 amr-wb/16000/1|a=fmtp:100 octet-align=0;mode-set=2")),
        "Answered");
    EXPECT_FINE(TELL(OFFER_AND_ANSWER(AMR_WB "|a=fmtp:97 mode-set=0,1,2",
                                      AMR_WB "|a=fmtp:97 mode-set=2, 1,0")),
                "Answered");
    EXPECT_FINE(TELL(DIAL, "1 < 183 1 INVITE" NETWORK_AUDIO "8", "1.1 > UPDATE 2" UE_AUDIO AMR_WB,
                     "1.2 < 200 2 UPDATE" NETWORK_AUDIO AMR_WB, "3 < 200 1 INVITE"),
                "a later offer and answer agree");
}

Test(answered, address_families_disagree)
{
    EXPECT(TELL(OFFER_AND_ANSWER(AMR_WB, AMR_WB "|c=IN IP6 2001:db8::2")), PARTY_NETWORK,
           "address family differs", "IPv4", "IPv6");
    EXPECT(TELL(OFFER_AND_ANSWER(AMR_WB "|c=IN IP6 192.0.2.1", AMR_WB)), PARTY_UE,
           "address family differs", "of the other kind");
}

Test(answered, directions)
{
    EXPECT(TELL(OFFER_AND_ANSWER(AMR_WB "|a=sendonly", AMR_WB "|a=sendonly")), PARTY_NETWORK,
           "direction differs", "is sendonly");
    EXPECT(TELL(OFFER_AND_ANSWER(AMR_WB, AMR_WB "|a=recvonly")), PARTY_NETWORK,
           "audio never two-way", "recvonly");
    EXPECT(TELL(OFFER_AND_ANSWER(AMR_WB "|a=inactive", AMR_WB "|a=inactive")), PARTY_UE,
           "audio never two-way", "inactive");
    EXPECT_FINE(TELL(CONNECTED, "5 < INVITE 1" NETWORK_AUDIO AMR_WB "|a=sendonly",
                     "5.1 > 200 1 INVITE" UE_AUDIO AMR_WB "|a=recvonly", HANG_UP),
                "Answered");
}

Test(answered, session_timer_expires)
{
    EXPECT(TELL(TIMED("uac"), "1771 < BYE 1"), PARTY_UE, "session timer expired",
           "the UE was the refresher", "Session-Expires 1800");
    EXPECT(TELL(TIMED("uas"), "1771 > BYE 2"), PARTY_NETWORK, "session timer expired",
           "the network was the refresher");
    EXPECT(TELL(TIMED("uac"), "903 > UPDATE 2", "903.1 < 500 2 UPDATE", "1771 < BYE 1"),
           PARTY_NETWORK, "session timer expired", "tried to refresh", "500");
    EXPECT(TELL(TIMED("uac"), "903 > UPDATE 2 x6", "935 > BYE 3|Reason: RELEASE_CAUSE;cause=5"),
           PARTY_NETWORK, "session timer expired", "no final response");
}

Test(answered, session_timer_holds)
{
    EXPECT_FINE(TELL(TIMED("uac"), "903 > UPDATE 2",
                     "903.1 < 200 2 UPDATE|Session-Expires: 1800;refresher=uac", "1771 < BYE 1"),
                "29 min 28 s");
    EXPECT_FINE(TELL(TIMED("uac"), "1771 > BYE 2|Reason: RELEASE_CAUSE;cause=1"),
                "released by the UE");
    EXPECT_FINE(TELL(TIMED("uac"), "4000 < BYE 1"), "released by the network");
    const Setting setting = {.watched = 4000};
    EXPECT_FINE(TELL_IN(setting, TIMED("uac")), "ran out with no refresh and no BYE");
}

Test(answered, released_at_once)
{
    EXPECT(TELL(CONNECTED, "3.2 < BYE 1|Reason: Q.850;cause=16;text=\"no media\""), PARTY_NETWORK,
           "released right after the answer", "after 200 ms in frame 5", "\"no media\"");
    EXPECT_FINE(TELL(CONNECTED, "3.2 < BYE 1|Reason: Q.850;cause=16"), "normal call clearing");
    EXPECT(TELL(CONNECTED, "3.2 > BYE 2"), PARTY_UE, "released right after the answer",
           "the UE could not");
    EXPECT_FINE(TELL(CONNECTED, "3.2 > BYE 2|Reason: RELEASE_CAUSE;cause=1"), "released by the UE");
    EXPECT_FINE(TELL(DIAL, "2.9 > CANCEL 1", ANSWER, "3.1 > ACK 1", "3.2 > BYE 2"),
                "a CANCEL crossed the 200");
    const StepResult step = {
        .id = "3", .message = "183", .verdict = VERDICT_FAIL, .message_index = NO_MESSAGE};
    const Setting setting = {.failed_step = &step};
    EXPECT(TELL_IN(setting, CONNECTED, "3.2 < BYE 1"), PARTY_UNKNOWN,
           "released right after the answer", "left out step 3 (183)");
}

Test(answered, dropped_with_a_reason)
{
    EXPECT(TELL(CONNECTED, "20 > BYE 2|Reason: RELEASE_CAUSE;cause=2"), PARTY_UNKNOWN,
           "RTP time-out claimed", "claims RELEASE_CAUSE cause 2 (RTP/RTCP time-out)");
    EXPECT(TELL(CONNECTED, "20 < BYE 1|Reason: SIP;cause=503;text=\"Bearer released\""),
           PARTY_NETWORK, "bearer loss claimed", "Bearer released");
    EXPECT(TELL(CONNECTED, "20 < BYE 1|Reason: SIP;cause=200, Q.850;cause=38"), PARTY_NETWORK,
           "abnormal release", "network out of order");
    EXPECT_FINE(TELL(CONNECTED, "20 < BYE 1|Reason: Q.850;cause=16"), "normal call clearing");
}

Test(answered, requests_in_the_call)
{
    EXPECT(
        TELL(CONNECTED, "9 > UPDATE 2", "9.1 < 481 2 UPDATE", "9.2 > BYE 3|Reason: SIP;cause=481"),
        PARTY_NETWORK, "refused with 481", "the UPDATE was refused");
    EXPECT_FINE(TELL(CONNECTED, "5 < INVITE 1", "5.1 > 488 1 INVITE", HANG_UP), "re-INVITE",
                "the call went on");
    EXPECT(TELL(CONNECTED, "15 < BYE 1 x6"), PARTY_UE, "no response", "BYE");
    EXPECT_FINE(TELL(CONNECTED, "15 < BYE 1", "15 > BYE 2", "15.1 > 481 1 BYE"),
                "released by the network");
}

Test(answered, a_hundred_thousand_messages)
{
    enum { REFRESHES = 50000 };
    Arena arena = {0};
    const char **lines = ARENA_NEW(&arena, const char *, 2 * REFRESHES + 3);
    size_t count = 0;
    lines[count++] = DIAL;
    lines[count++] = ANSWER;
    for (int i = 2; i < REFRESHES + 2; i++) {
        lines[count++] = arena_printf(&arena, "%d > UPDATE %d", i + 2, i);
        lines[count++] = arena_printf(&arena, "%d.1 < 488 %d UPDATE", i + 2, i);
    }
    EXPECT_FINE(tell_script(&(Setting){0}, lines), "UPDATE (frame 3)", "the call went on");
    arena_free(&arena);
}
