/* The general rule for the time, the direction and the addresses near a message. */
#include "log/read_log.h"

TestSuite(nearby, .fini = forget_log);

#define NINE (9 * 3600 * SECOND + 40 * MILLISECOND)
#define DATED (INT64_C(1767225600) * SECOND + NINE)
#define UE "192.0.2.10:6101"
#define PEER "192.0.2.1:5060"

static const struct {
    const char *heading, *source, *destination;
    int64_t time;
    uint32_t direction;
} cases[] = {
    {"Jan  1 09:00:00.040 On [1:0]" PEER " received from " UE "\n", UE, PEER, NINE, WIRE_RECEIVED},
    {"Jan  1 09:00:00.040 On [1:0]" PEER " sent to " UE "\n", PEER, UE, NINE, WIRE_SENT},
    {"2026-01-01 09:00:00:040 [belle-sip] channel [0x5a]: message sent to [UDP://" PEER
     "], size: [179] bytes\n",
     "", PEER, DATED, WIRE_SENT},
    {"000004: *Jan  1 09:00:00.040: //-1/x/SIP/Msg/ccsipDisplayMsg:\nReceived:\n", "", "", NINE,
     WIRE_RECEIVED},
    {"0012.002 |09:00:00.040 |AppInfo |Incoming SIP TCP message from 2001:db8::10 on port 6101 "
     "index 7\n[71,NET]\n",
     "[2001:db8::10]:6101", "", NINE, WIRE_RECEIVED},
    {"[2026/01/01 09:00:00.040] IN " UE " --> [2001:db8::1]:5060\n\n", UE, "[2001:db8::1]:5060",
     DATED, WIRE_RECEIVED},
    {"09:00:00.040 " UE " <-- " PEER "\n", PEER, UE, NINE, 0},
    {"<message\nfrom=\"" UE "\"\nto=\"" PEER "\"\ntime=\"1767258000040\"\nisSender=\"true\"\n>\n"
     "<![CDATA[",
     UE, PEER, DATED, WIRE_SENT},
    {"[Jan  1 09:00:00.040] VERBOSE[2] chan_sip.c:\n<--- SIP read from UDP:" UE " --->\n", UE, "",
     NINE, WIRE_RECEIVED},
    {"09:00:00.040000[0x156E]IMS SIP Message\nSip Message = ", "", "", NINE, 0},
    {"---- Incoming SIP Message from " UE " to SIPInterface #1 ---- [Time:01-01@09:00:00.040]\n",
     UE, "", NINE, WIRE_RECEIVED},
    /* These say less than they seem to. */
    {"09:00:00.040 Sent RTP packet to " PEER "\n", "", "", NINE, 0},
    {"09:00:00.040 settings loaded from " PEER "\n", "", "", NINE, 0},
    {"09:00:00.040 sending to sip:b@" PEER "\n", "", "", NINE, WIRE_SENT},
    {"08:00:00 sent to " PEER "\n09:00:00.040 idle\n", "", "", NINE, 0},
    {"link 00:11:22:33:44:55 is up\n", "", "", TIME_UNKNOWN, 0},
    {"[Jan  1 08:00:00] NOTICE[2] a.c: peer is up\n<--- SIP read from UDP:" UE " --->\n", UE, "",
     TIME_UNKNOWN, WIRE_RECEIVED},
};

Test(nearby, a_heading_gives_what_it_states_and_no_more)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const WireMessage *message = read_one(replaced("@" RINGING("\n"), "@", cases[i].heading));
        char text[ENDPOINT_TEXT_SIZE];
        cr_expect_str_eq(message->text.data, RINGING("\r\n"), "case %zu", i);
        cr_expect_str_eq(endpoint_format(&message->source, text), cases[i].source, "case %zu", i);
        cr_expect_str_eq(endpoint_format(&message->destination, text), cases[i].destination,
                         "case %zu", i);
        cr_expect_eq(message->time, cases[i].time, "case %zu", i);
        cr_expect_eq(message->flags & (WIRE_SENT | WIRE_RECEIVED | LOSS), cases[i].direction,
                     "case %zu", i);
    }
}

Test(nearby, a_time_after_a_message_is_not_that_of_the_next)
{
    const Log *log = read_log(RINGING("\n") " [Time:01-01@09:00:00.040]\n" RINGING("\n")
                                  RINGING("\n") " [Time:01-01@09:00:01.040]\n");
    cr_assert_eq(log->count, 3);
    cr_expect_eq(log->messages[0].time, NINE);
    cr_expect_eq(log->messages[1].time, TIME_UNKNOWN);
    cr_expect_eq(log->messages[2].time, NINE + SECOND);
    cr_expect(has_warning(log, "line 10: no time stands near this message (1 in all)"));
}

Test(nearby, a_route_after_a_message_is_not_that_of_the_next)
{
    const Log *log = read_log(RINGING("\n") "sent to " PEER "\n" RINGING("\n"));
    cr_expect_eq(log->messages[1].destination.address.version, 0);
}

Test(nearby, a_time_in_a_body_is_not_that_of_the_next_message)
{
    const Log *log = read_log(replaced(RINGING("\n") RINGING("\n"), "h: 0\n\n",
                                       "h: 19\nContent-Type: text/plain\n\nSee you 09:00:00.\n"));
    cr_assert_eq(log->count, 2);
    cr_expect_eq(log->messages[1].time, TIME_UNKNOWN);
    cr_expect(has_warning(log, "the log has no times"));
}

Test(nearby, a_byte_count_shows_a_header_that_was_left_out)
{
#define RECEIVED(count) "09:00:00 received [" #count "] new bytes from [TCP://" PEER "]:\n"
    cr_expect_eq(read_one(RECEIVED(199) RINGING("\n"))->flags & LOSS, WIRE_LINES_MISSING);
    cr_expect_eq(read_log(RECEIVED(358) RINGING("\n") RINGING("\n"))->messages[0].flags & LOSS, 0);
}
