/* The health of an outcome, and the first sentence of its text. */
#include "diagnose/script.h"

#define HOLD "5 > INVITE 2" UE_AUDIO AMR_WB "|a=sendonly"

static void expect_health(Outcome outcome, Health health, const char *opening)
{
    cr_expect_eq(outcome.health, health, "%d: %s", outcome.health, outcome.text);
    cr_expect(slice_starts(slice_of(outcome.text), slice_of(opening)), "%s", outcome.text);
}

Test(health, of_a_set_up)
{
    expect_health(TELL(CONNECTED, HANG_UP), HEALTH_OK, "Answered");
    expect_health(TELL(DIAL, "1 < 486 1 INVITE"), HEALTH_NOT_CONNECTED, "Busy");
    expect_health(TELL(DIAL, "1 < 302 1 INVITE"), HEALTH_NOT_CONNECTED, "Redirected");
    expect_health(TELL(DIAL, "1 < 180 1 INVITE", "20 > CANCEL 1", "20.1 < 487 1 INVITE"),
                  HEALTH_NOT_CONNECTED, "Cancelled");
    expect_health(TELL(DIAL, "1 < 503 1 INVITE"), HEALTH_FAILED, "Refused after 1.0 s");
    expect_health(TELL(DIAL, "1 < 100 1 INVITE", "15 > CANCEL 1"), HEALTH_FAILED,
                  "The call was not set up: for 15 s");
    expect_health(TELL(DIAL, "1 < 180 1 INVITE"), HEALTH_UNKNOWN, "Rang");
    expect_health(TELL(DIAL, "1 < 407 1 INVITE"), HEALTH_UNKNOWN, "");
}

Test(health, of_an_answered_call)
{
    expect_health(TELL(DIAL, "3 < 200 1 INVITE" NETWORK_AUDIO "8", "3.1 > ACK 1", HANG_UP),
                  HEALTH_IMPAIRED, "The call connected, but the offer");
    expect_health(TELL(DIAL, "3 < 200 1 INVITE" NETWORK_AUDIO "8", "3.1 > ACK 1", "3.2 > BYE 2"),
                  HEALTH_FAILED, "The call dropped: the offer");
    expect_health(TELL(DIAL, "3 < 200 1 INVITE x6" NETWORK_AUDIO AMR_WB, "36 < BYE 1"),
                  HEALTH_FAILED, "The call dropped: the UE sent no ACK");
    expect_health(TELL(CONNECTED, "9 < BYE 1|Reason: FAILURE_CAUSE;cause=1"), HEALTH_FAILED,
                  "The call dropped: by the account of the BYE (frame 5)");
}

Test(health, of_other_episodes)
{
    const Setting hold = {.kind = KIND_HOLD, .first = 4};
    const Setting other = {.kind = KIND_OTHER};
    expect_health(TELL_IN(other, "0 > OPTIONS 1 x6"), HEALTH_FAILED, "The request failed: ");
    const Setting registration = {.kind = KIND_REGISTRATION};
    expect_health(TELL_IN(hold, CONNECTED, HOLD, "5.1 < 403 2 INVITE"), HEALTH_IMPAIRED,
                  "The hold was refused");
    expect_health(TELL_IN(registration, "0 > REGISTER 1", "1 < 200 1 REGISTER"), HEALTH_OK, "");
    expect_health(TELL_IN(registration, "0 > REGISTER 1", "1 < 401 1 REGISTER"), HEALTH_UNKNOWN,
                  "");
    expect_health(TELL_IN(registration, "0 > REGISTER 1 x6"), HEALTH_FAILED,
                  "The registration failed: the REGISTER (frame 1) got no response");
}
