/* Hold, release and SMS, and the list of causes. */

#include "diagnose/script.h"

#define HOLD "5 > INVITE 2" UE_AUDIO AMR_WB "|a=sendonly"

static const Setting hold = {.kind = KIND_HOLD, .first = 4};
static const Setting release = {.kind = KIND_RELEASE, .first = 4};
static const Setting sms = {.kind = KIND_SMS};

Test(hold, tells_its_own_exchange)
{
    cr_expect_str_eq(
        TELL_IN(hold, CONNECTED, HOLD, "5.1 < 200 2 INVITE" NETWORK_AUDIO AMR_WB "|a=recvonly")
            .text,
        "Put on hold by the UE.");
    EXPECT_FINE(TELL_IN(hold, CONNECTED, "5 < INVITE 1" NETWORK_AUDIO AMR_WB,
                        "5.1 > 200 1 INVITE" UE_AUDIO AMR_WB),
                "Resumed by the network");
    EXPECT_FINE(TELL_IN(hold, CONNECTED, HOLD, "5.1 < 491 2 INVITE"), "491");
    EXPECT(TELL_IN(hold, CONNECTED, HOLD, "5.1 < 403 2 INVITE"), PARTY_NETWORK, "refused with 403",
           "The hold was refused");
    EXPECT(TELL_IN(hold, CONNECTED, HOLD, "5.1 < 200 2 INVITE" NETWORK_AUDIO AMR_WB), PARTY_NETWORK,
           "direction differs", "sendrecv");
}

Test(release, leaves_the_cause_to_the_call)
{
    EXPECT_FINE(
        TELL_IN(release, CONNECTED, "3.2 < BYE 1|Reason: Q.850;cause=41", "3.3 > 200 1 BYE"),
        "Released by the network and confirmed.");
    EXPECT_FINE(TELL_IN(release, CONNECTED, "15 > BYE 2"), "no final response to the BYE");
    EXPECT(TELL_IN(release, CONNECTED, "15 > BYE 2 x6"), PARTY_NETWORK, "no response",
           "The release failed");
    EXPECT(TELL_IN(release, CONNECTED, "15 < BYE 1", "15.1 > 481 1 BYE"), PARTY_UE,
           "refused with 481", "no such dialog");
}

Test(sms, accepted_or_refused)
{
    EXPECT_FINE(TELL_IN(sms, "0 > MESSAGE 1", "0.1 < 202 1 MESSAGE"),
                "accepted with 202 after 100 ms");
    EXPECT(TELL_IN(sms, "0 > MESSAGE 1", "0.1 < 404 1 MESSAGE"), PARTY_NETWORK, "refused with 404",
           "The message was refused");
}

Test(sms, rp_error)
{
    EXPECT(TELL_IN(sms,
                   "0 < MESSAGE 1 body=\x05\x01\x01\x2a|Content-Type: application/vnd.3gpp.sms",
                   "0.1 > 200 1 MESSAGE"),
           PARTY_NETWORK, "SMS RP-ERROR", "cause 42 (congestion)");
    EXPECT_FINE(
        TELL_IN(sms, "0 < MESSAGE 1 body=\x03\x01\x01\x2a|Content-Type: application/vnd.3gpp.sms",
                "0.1 > 200 1 MESSAGE"),
        "accepted");
}
