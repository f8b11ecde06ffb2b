/* Calls that are never answered, other than by a plain refusal. */
#include "diagnose/script.h"

#define QOS(local, remote)                                                                         \
    "|a=curr:qos local " local "|a=curr:qos remote " remote "|a=des:qos mandatory local sendrecv"
#define EARLY                                                                                      \
    DIAL_WITH(QOS("none", "none")),                                                                \
        "0.2 < 183 1 INVITE" RELIABLE NETWORK_AUDIO AMR_WB QOS("none", "none"),                    \
        "0.3 > PRACK 2|RAck: 1 1 INVITE", "0.4 < 200 2 PRACK"
#define UE_READY "0.5 > UPDATE 3" UE_AUDIO AMR_WB QOS("sendrecv", "none")

static const Setting long_trace = {.watched = 100};

Test(set_up, cancelled_by_a_user)
{
    Outcome outcome =
        TELL(DIAL, "1 < 180 1 INVITE", "5 > CANCEL 1", "5.1 < 200 1 CANCEL", "5.1 < 487 1 INVITE");
    EXPECT_FINE(outcome, "Cancelled by the UE after 5.0 s, while ringing");
    cr_expect_str_eq(outcome.state, "cancelled");
    EXPECT_FINE(TELL(DIAL, "1 < 180 1 INVITE", "5.1 < 200 1 CANCEL", "5.1 < 487 1 INVITE"),
                "Cancelled by the UE", "a CANCEL that the trace lacks");
    EXPECT_FINE(TELL("0 < INVITE 1", "1 > 180 1 INVITE",
                     "5 < CANCEL 1|Reason: SIP;cause=200;text=\"Call completed elsewhere\""),
                "Call completed elsewhere");
}

Test(set_up, cancelled_without_its_start)
{
    cr_expect_str_eq(
        TELL("5 > CANCEL 1").text,
        "The UE gave up with the CANCEL (frame 1), which has no response in the trace.");
}

Test(set_up, cancelled_for_a_failure)
{
    EXPECT(TELL("0 < INVITE 1", "1 > 180 1 INVITE", "2 < CANCEL 1|Reason: Q.850;cause=41"),
           PARTY_NETWORK, "abnormal release", "claims Q.850 cause 41 (temporary failure)");
    EXPECT_FINE(TELL("0 < INVITE 1", "1 > 180 1 INVITE", "60 < CANCEL 1|Reason: SIP;cause=408"),
                "while ringing");
}

Test(set_up, the_end_of_the_trace_is_nobodys_fault)
{
    Outcome outcome = TELL(DIAL, "1 < 180 1 INVITE");
    EXPECT_FINE(outcome, "Rang after 1.0 s", "the trace ends without a final response");
    cr_expect_str_eq(outcome.state, "incomplete");
    EXPECT_FINE(TELL("0 > INVITE 1 x3"), "repeated 3 times in 3.5 s");
    EXPECT_FINE(TELL(DIAL, "1 < 183 1 INVITE x3" RELIABLE), "the trace ends");
    EXPECT_FINE(TELL_IN(long_trace, DIAL), "one direction only");
}

Test(set_up, no_response)
{
    EXPECT(TELL("0 > INVITE 1 x6"), PARTY_NETWORK, "no response",
           "INVITE (frame 1) got no response from the network", "6 times in 32 s");
    EXPECT(TELL("0 < INVITE 1 x6"), PARTY_UNKNOWN, "no response", "from the UE");
    EXPECT(TELL("0 < INVITE 1", "1 > 183 1 INVITE" RELIABLE, "1.1 < PRACK 2 x6|RAck: 1 1 INVITE"),
           PARTY_UE, "no response", "PRACK (frame 3)");
    const Setting encrypted = {.event = script_event(EVENT_ENCRYPTED, "ESP", 100, false)};
    EXPECT(TELL_IN(encrypted, "0 > INVITE 1 x6"), PARTY_UNKNOWN, "no response", "INVITE");
    const Setting tcp = {.tcp = true, .watched = 100};
    EXPECT_FINE(TELL_IN(tcp, DIAL), "No response is seen in the next 100 s");
    EXPECT_FINE(TELL_IN(tcp, CONNECTED, "9 > UPDATE 2", "45 > BYE 3"), "released by the UE");
    EXPECT(TELL_IN(tcp, CONNECTED, "9 > UPDATE 2", "41 > BYE 3|Reason: SIP;cause=408"),
           PARTY_NETWORK, "no response", "UPDATE");
}

Test(set_up, stalls_after_trying)
{
    EXPECT(TELL(DIAL, "0.1 < 100 1 INVITE", "20 > CANCEL 1"), PARTY_NETWORK, "set-up stalled",
           "for 20 s", "100 Trying");
    EXPECT_FINE(TELL(DIAL, "0.1 < 100 1 INVITE", "3 > CANCEL 1"), "before any ringing");
}

Test(set_up, icmp_error)
{
    Setting setting = {.event = script_event(EVENT_ICMP_ERROR, "port unreachable", 10, true)};
    Outcome outcome = TELL_IN(setting, "0 > INVITE 1 x6");
    EXPECT(outcome, PARTY_NETWORK, "ICMP error", "192.0.2.2:5060", "port unreachable");
    cr_expect_eq(outcome.frame, 99);
    EXPECT_FINE(TELL_IN(setting, CONNECTED, HANG_UP), "Answered");
    setting.event.destination.port = 5000;
    EXPECT(TELL_IN(setting, "0 > INVITE 1 x6"), PARTY_NETWORK, "no response", "INVITE");
    setting.event = script_event(EVENT_ICMP_ERROR, "host unreachable", 10, false);
    EXPECT(TELL_IN(setting, "0 < INVITE 1 x6"), PARTY_UNKNOWN, "ICMP error", "host unreachable");
}

Test(set_up, tcp_reset)
{
    Setting setting = {.tcp = true,
                       .event = script_event(EVENT_TCP_RESET, "connection reset", 500, false)};
    EXPECT(TELL_IN(setting, DIAL, "0.1 < 100 1 INVITE"), PARTY_NETWORK, "TCP reset",
           "the network reset the TCP connection");
    EXPECT_FINE(TELL_IN(setting, DIAL, "1 < 180 1 INVITE"), "Rang");
    setting.event = script_event(EVENT_TCP_RESET, "connection reset", 5000, true);
    EXPECT(TELL_IN(setting, "0 < INVITE 1", "1 > 100 1 INVITE"), PARTY_UE, "TCP reset",
           "the UE reset");
    EXPECT_FINE(TELL_IN(setting, CONNECTED), "reset the TCP connection", "no SIP follows");
}

Test(set_up, prack_missing)
{
    Outcome outcome = TELL(DIAL, "1 < 183 1 INVITE x6" RELIABLE, "33 < 504 1 INVITE");
    EXPECT(outcome, PARTY_UE, "PRACK missing", "504", "the UE sent no PRACK for the 183 (frame 2)");
    cr_expect_eq(outcome.frame, 2);
    EXPECT(TELL("0 < INVITE 1", "1 > 183 1 INVITE x6" RELIABLE), PARTY_NETWORK, "PRACK missing",
           "the network sent no PRACK");
    EXPECT_FINE(TELL(DIAL, "1 < 180 1 INVITE" RELIABLE, "1.2 < 200 2 PRACK", "9 < 486 1 INVITE"),
                "Busy");
}

Test(set_up, prack_does_not_match)
{
    EXPECT(TELL(DIAL, "1 < 183 1 INVITE" RELIABLE, "1.1 > PRACK 2|RAck: 7 1 INVITE",
                "1.2 < 481 2 PRACK"),
           PARTY_UE, "PRACK does not match", "RAck");
    EXPECT(TELL(DIAL, "1 < 183 1 INVITE" RELIABLE, "1.1 > PRACK 2|RAck: 1 1 INVITE",
                "1.2 < 481 2 PRACK"),
           PARTY_NETWORK, "refused with 481", "PRACK was refused");
}

Test(set_up, preconditions_unmet)
{
    EXPECT(TELL(EARLY, "6.2 < 580 1 INVITE"), PARTY_UNKNOWN, "preconditions not met", "for 6.0 s",
           "neither the UE", "bearer");
    EXPECT(TELL(EARLY, UE_READY, "0.6 < 200 3 UPDATE" NETWORK_AUDIO AMR_WB QOS("none", "sendrecv"),
                "12 > CANCEL 1"),
           PARTY_NETWORK, "preconditions not met", "the network never reported");
    EXPECT(TELL(DIAL_WITH(QOS("none", "none")),
                "0.2 < 183 1 INVITE" NETWORK_AUDIO AMR_WB QOS("sendrecv", "none"),
                "1 > CANCEL 1|Reason: RELEASE_CAUSE;cause=3"),
           PARTY_UNKNOWN, "preconditions not met", "the UE never reported", "media bearer loss");
    EXPECT(TELL_IN(long_trace, EARLY), PARTY_UNKNOWN, "preconditions not met", "neither");
}

Test(set_up, preconditions_not_to_blame)
{
    EXPECT_FINE(TELL(EARLY, "1 > CANCEL 1"), "still open");
    EXPECT_FINE(TELL(EARLY, "9 < 486 1 INVITE"), "Busy");
    EXPECT_FINE(TELL(EARLY, "0.6 < 200 3 UPDATE", "12 > CANCEL 1"), "gave up");
    EXPECT_FINE(TELL(EARLY, UE_READY,
                     "0.6 < 200 3 UPDATE" NETWORK_AUDIO AMR_WB QOS("sendrecv", "sendrecv"),
                     "12 > CANCEL 1"),
                "gave up");
}

Test(set_up, hop_where_the_error_began)
{
    EXPECT(TELL(DIAL, "0.01 2>3 INVITE 1", "0.02 3>4 INVITE 1", "0.03 4>3 503 1 INVITE",
                "0.04 3>2 500 1 INVITE", "0.05 < 500 1 INVITE"),
           PARTY_NETWORK, "refused with 500", "it began as a 503 at 192.0.2.4 in frame 4");
    cr_expect_null(strstr(TELL(DIAL, "0.05 < 500 1 INVITE").text, "began"));
}

Test(set_up, hop_where_the_request_stopped)
{
    EXPECT(TELL(DIAL, "0.01 2>3 INVITE 1", "0.02 3>4 INVITE 1 x6", "32 3>2 408 1 INVITE",
                "32.1 < 408 1 INVITE"),
           PARTY_NETWORK, "refused with 408", "it began at 192.0.2.3", "stopped at 192.0.2.4,",
           "did not respond");
    EXPECT(TELL(DIAL, "0.01 < 100 1 INVITE", "0.01 2>3 INVITE 1", "0.02 3>2 100 1 INVITE",
                "30 > CANCEL 1"),
           PARTY_NETWORK, "set-up stalled", "stopped at 192.0.2.3,", "not seen to pass it on");
}

Test(set_up, without_a_ue)
{
    const Setting setting = {.no_ue = true};
    EXPECT(TELL_IN(setting, DIAL, "1 < 183 1 INVITE x6" RELIABLE), PARTY_UNKNOWN, "PRACK missing",
           "the called side repeated");
    EXPECT(TELL_IN(setting, DIAL, "1 < 403 1 INVITE"), PARTY_NETWORK, "refused with 403",
           "the called side (192.0.2.2)");
    EXPECT_FINE(TELL_IN(setting, CONNECTED, HANG_UP), "released by the caller (192.0.2.1)");
    EXPECT_FINE(TELL_IN(setting, HANG_UP), "released by one side (192.0.2.1)");
}

Test(set_up, a_log_has_lines)
{
    const Setting setting = {.log = true};
    EXPECT(TELL_IN(setting, DIAL, "1 < 404 1 INVITE"), PARTY_NETWORK, "refused with 404",
           "404 Not Found (line 2)");
}
