/* Final error responses to an INVITE. */
#include "diagnose/script.h"

#define PCMA "8|a=rtpmap:8 PCMA/8000"
#define CREDENTIALS "|Proxy-Authorization: Digest nonce=\"n\",response=\"r\""
#define CHALLENGED DIAL, "0.1 < 407 1 INVITE|Proxy-Authenticate: Digest nonce=\"n\"", "0.2 > ACK 1"
#define TOO_SHORT                                                                                  \
    "0 > INVITE 1|Session-Expires: 90", "0.1 < 422 1 INVITE|Min-SE: 1800", "0.2 > ACK 1"

Test(refusal, by_a_user_is_nobodys_fault)
{
    cr_expect_str_eq(TELL(DIAL, "1 < 486 1 INVITE").state, "busy");
    cr_expect_str_eq(TELL(DIAL, "1 < 500 1 INVITE|Reason: Q.850;cause=17").state, "busy");
    cr_expect_str_eq(TELL(DIAL, "1 < 480 1 INVITE|Reason: Q.850;cause=21").state, "declined");
    EXPECT_FINE(TELL("0 < INVITE 1", "1 > 603 1 INVITE"), "Declined", "603 Decline");
    EXPECT_FINE(TELL(DIAL, "1 < 180 1 INVITE", "60 < 480 1 INVITE"), "Not answered after 60 s");
    EXPECT_FINE(TELL(DIAL, "1 < 302 1 INVITE"), "Redirected");
}

Test(refusal, by_the_network)
{
    EXPECT(TELL(DIAL, "1 < 480 1 INVITE"), PARTY_NETWORK, "refused with 480", "not registered");
    EXPECT(TELL(DIAL, "1 < 503 1 INVITE|Retry-After: 30"), PARTY_NETWORK, "refused with 503",
           "Retry-After: 30", "overload");
    EXPECT(TELL(DIAL, "1 < 486 1 INVITE|Reason: Q.850;cause=34"), PARTY_NETWORK, "refused with 486",
           "no circuit", "gateway");
    EXPECT(TELL(DIAL, "1 < 500 1 INVITE|Reason: FAILURE_CAUSE;cause=3"), PARTY_NETWORK,
           "refused with 500", "bearer");
    EXPECT(TELL(DIAL, "1 < 599 1 INVITE|Warning: 399 node.example \"no route\""), PARTY_NETWORK,
           "refused with 599", "Warning: 399 \"no route\"");
    EXPECT(TELL(DIAL, "1 < 380 1 INVITE "
                      "body=<alternative-service><type>emergency</type><reason>sos</"
                      "reason>|Content-Type: application/3gpp-ims+xml"),
           PARTY_NETWORK, "refused with 380", "asks for an emergency call (\"sos\")", "CS domain");
}

Test(refusal, by_the_ue)
{
    EXPECT(TELL("0 < INVITE 1", "1 > 420 1 INVITE|Unsupported: precondition"), PARTY_UNKNOWN,
           "refused with 420", "Unsupported: precondition");
}

Test(refusal, of_a_malformed_request)
{
    EXPECT(TELL("0 < INVITE 1|Content-Type: multipart/mixed;boundary=x" NETWORK_AUDIO AMR_WB,
                "1 > 400 1 INVITE"),
           PARTY_NETWORK, "malformed request", "boundary");
    EXPECT(TELL("0 > INVITE 1|From: <sip:c@example>", "1 < 400 1 INVITE"), PARTY_UE,
           "malformed request", "a second From");
    EXPECT(TELL(DIAL, "1 < 400 1 INVITE"), PARTY_UNKNOWN, "refused with 400", "claims");
}

Test(refusal, names_a_failed_step_as_a_lead)
{
    const Requirement route = {.field = "Route"};
    Check check = {.requirement = &route, .verdict = VERDICT_FAIL};
    const StepResult step = {
        .id = "2", .verdict = VERDICT_FAIL, .checks = &check, .check_count = 1};
    const Setting setting = {.failed_step = &step};
    EXPECT(TELL_IN(setting, DIAL, "1 < 403 1 INVITE"), PARTY_NETWORK, "refused with 403",
           "fails step 2 in Route");
    EXPECT_FINE(TELL_IN(setting, CONNECTED, HANG_UP), "Answered");
}

Test(refusal, of_an_offer)
{
    EXPECT(TELL("0 < INVITE 1" NETWORK_AUDIO PCMA, "1 > 488 1 INVITE"), PARTY_NETWORK,
           "offer refused", "the codec PCMA and lacks AMR and AMR-WB");
    EXPECT(TELL("0 > INVITE 1" UE_AUDIO PCMA, "1 < 488 1 INVITE" NETWORK_AUDIO AMR_WB), PARTY_UE,
           "offer refused", "lists AMR-WB as acceptable");
    EXPECT(TELL("0 < INVITE 1" NETWORK_AUDIO AMR_WB, "1 > 488 1 INVITE"), PARTY_UE, "offer refused",
           "lacks AMR, telephone-event, b=AS, preconditions");
    EXPECT(
        TELL("0 < INVITE 1|c=IN IP6 2001:db8::2|m=audio 5000 RTP/AVP " AMR_WB, "1 > 488 1 INVITE"),
        PARTY_NETWORK, "offer refused", "IPv6");
    EXPECT(TELL("0 < INVITE 1|m=image 5000 udptl t38", "1 > 606 1 INVITE"), PARTY_NETWORK,
           "offer refused", "no audio stream", "t38");
}

Test(refusal, challenge_and_retry)
{
    Outcome outcome =
        TELL(CHALLENGED, "0.3 > INVITE 2" CREDENTIALS, "3 < 200 2 INVITE", "3.1 > ACK 2");
    EXPECT_FINE(outcome, "retry after 407");
    cr_expect_eq(outcome.to_answer, 3 * SECOND);
    EXPECT(TELL(CHALLENGED, "0.3 > INVITE 2" CREDENTIALS, "0.4 < 407 2 INVITE"), PARTY_UNKNOWN,
           "challenge repeats", "wrong password");
    const Setting long_trace = {.watched = 60};
    EXPECT(TELL_IN(long_trace, CHALLENGED), PARTY_UE, "challenge unanswered", "never answered");
    EXPECT_FINE(TELL(CHALLENGED), "407", "ends too soon");
}

Test(refusal, session_interval_too_small)
{
    EXPECT_FINE(
        TELL(TOO_SHORT, "0.3 > INVITE 2|Session-Expires: 1800", "3 < 200 2 INVITE", "3.1 > ACK 2"),
        "retry after 422", "Min-SE 1800");
    EXPECT(TELL(TOO_SHORT, "0.3 > INVITE 2|Session-Expires: 90", "0.4 < 422 2 INVITE|Min-SE: 1800"),
           PARTY_UE, "no valid retry", "even in its retry");
    EXPECT(TELL(TOO_SHORT), PARTY_UNKNOWN, "no valid retry", "before the trace ends");
    EXPECT(TELL(DIAL, "0.1 < 422 1 INVITE"), PARTY_NETWORK, "no valid retry", "names no Min-SE");
}

Test(refusal, outside_the_protected_ports)
{
    const char *const registration[] = {
        "0 > REGISTER 1|Security-Client: ipsec-3gpp;port-c=6101;port-s=6100",
        "0 < 401 1 REGISTER|Security-Server: ipsec-3gpp;port-c=5101;port-s=5100"};
    const Setting setting = {.registration = registration};
    EXPECT(TELL_IN(setting, DIAL, "1 < 403 1 INVITE"), PARTY_UE, "outside the protected ports",
           "to port 5060", "port-s 5100");
    EXPECT(TELL_IN(setting, "0 < INVITE 1 x6"), PARTY_NETWORK, "outside the protected ports",
           "port-s 6100");
    EXPECT_FINE(TELL_IN(setting, CONNECTED, HANG_UP), "outside the protected ports");
    EXPECT(TELL_IN(setting, "0 > INVITE 1 x6 ports=6101,5100"), PARTY_NETWORK, "no response",
           "INVITE");
}
