/* Calls written as one line for each message:
 *
 *     TIME DIRECTION METHOD CSEQ [OPTION...] [|HEADER...] [|SDP LINE...]
 *     TIME DIRECTION STATUS CSEQ METHOD [OPTION...] [|HEADER...] [|SDP LINE...]
 *
 * The direction is ">" from the UE at 192.0.2.1, "<" to it from 192.0.2.2, or "2>3" between those
 * hosts of a core. The options are xN (N repeats, from 0.5 s and doubling), tag=TO-TAG, uri=URI,
 * ports=FROM,TO and body=TEXT. Frames count the messages and their repeats in order of time. */
#pragma once

#include <criterion/criterion.h>

#include "diagnose/outcome.h"

typedef struct {
    ResultKind kind;
    size_t first; /* the episode's first message in the leg */
    bool no_ue;
    bool log;
    bool tcp;
    uint32_t flags;  /* of every message */
    int watched;     /* seconds for which the trace goes on after the last message */
    WireEvent event; /* none if it has no detail */
    const char *const *registration; /* the REGISTER and the 401 behind the associations */
    const StepResult *failed_step;   /* of the first message, if it has one */
} Setting;

/* The strings live until the next call. */
Outcome tell_script(const Setting *setting, const char *const *lines);
#define TELL_IN(setting, ...) tell_script(&(setting), (const char *const[]){__VA_ARGS__, NULL})
#define TELL(...) TELL_IN((Setting){0}, __VA_ARGS__)

/* At a time in milliseconds, with the ports that messages have by default. */
WireEvent script_event(WireEventKind kind, const char *detail, int time, bool from_ue);

/* Fails unless it has that party and cause (NULL for none), and each of the phrases. */
void expect_outcome(Outcome outcome, Party party, const char *cause, const char *const *phrases);
#define EXPECT(outcome, party, cause, ...)                                                         \
    expect_outcome(outcome, party, cause, (const char *const[]){__VA_ARGS__, NULL})
#define EXPECT_FINE(outcome, ...) EXPECT(outcome, PARTY_NONE, NULL, __VA_ARGS__)

#define UE_AUDIO "|c=IN IP4 192.0.2.1|m=audio 4000 RTP/AVP "
#define NETWORK_AUDIO "|c=IN IP4 192.0.2.2|m=audio 5000 RTP/AVP "
#define AMR_WB "97|a=rtpmap:97 AMR-WB/16000"
#define RELIABLE "|Require: 100rel|RSeq: 1"
#define DIAL_WITH(lines) ("0 > INVITE 1" UE_AUDIO AMR_WB lines)
#define DIAL DIAL_WITH("")
#define ANSWER ("3 < 200 1 INVITE" NETWORK_AUDIO AMR_WB)
#define CONNECTED DIAL, "1 < 180 1 INVITE", ANSWER, "3.1 > ACK 1"
#define HANG_UP "15 > BYE 2", "15.1 < 200 2 BYE"
