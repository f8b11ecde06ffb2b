/* What each format says of time, direction, transport and addresses. */
#include "log/read_log.h"

TestSuite(framing, .fini = forget_log);

#define TEN (36000 * SECOND + 100 * MILLISECOND)
#define DAY (86400 * SECOND)
#define MARCH_14 (72 * DAY + TEN)
#define DATED (INT64_C(1741910400) * SECOND + TEN)
#define UE "192.0.2.10:5060"
#define NETWORK "192.0.2.1:5060"
#define LOGCAT "03-14 10:00:00.100  2100  2188 I "

static const struct {
    const char *framing, *format, *source, *destination;
    int64_t time;
    Transport transport;
    uint32_t flags;
} cases[] = {
    {"", "SIP text", "", "", TIME_UNKNOWN, TRANSPORT_UNKNOWN, 0},
    {"2025 Mar 14  10:00:00.100  [5A]  0x156E  IMS SIP Message\nDirection = UE_TO_NETWORK\n"
     "Sip Message = ",
     "QCAT/QXDM log", "", "", DATED, TRANSPORT_UNKNOWN, WIRE_UPLINK},
    {"10:00:00.100000\t[0x156E]\tIMS SIP Message\n Direction = NETWORK_TO_UE\n Sip Message = ",
     "QCAT/QXDM log", "", "", TEN, TRANSPORT_UNKNOWN, WIRE_DOWNLINK | WIRE_UNDATED},
    {LOGCAT "Sip: ", "Android logcat", "", "", MARCH_14, TRANSPORT_UNKNOWN, WIRE_UNDATED},
    {"10:00:00.100 [SIP] TO 0001 " UE " SIP/2.0 180 Ringing\n", "Amarisoft log", "", UE, TEN,
     TRANSPORT_UNKNOWN, WIRE_DOWNLINK | WIRE_UNDATED},
    {"10:00:00.100 [SIP] UL 0001 Ringing\n", "Amarisoft log", "", "", TEN, TRANSPORT_UNKNOWN,
     WIRE_UPLINK | WIRE_UNDATED},
    {"---------- 2025-03-14T10:00:00.100000\nTCP message sent [179] bytes:\n\n", "SIPp message log",
     "", "", DATED, TRANSPORT_TCP, WIRE_SENT},
    {"2025/03/14 10:00:00.100000 2001:db8::10:6100 -> 2001:db8::1:5060\n", "sngrep text",
     "[2001:db8::10]:6100", "[2001:db8::1]:5060", DATED, TRANSPORT_UNKNOWN, 0},
    {"2025/03/14 10:00:00.100000 <my address>:5060 -> " NETWORK "\n", "sngrep text", "", NETWORK,
     DATED, TRANSPORT_UNKNOWN, 0},
    {"10:00:00.100000 eth0  In  IP phone.sip > 192.0.2.1.sip: SIP: SIP/2.0 180 Ringing\nE..x",
     "tcpdump text", "", NETWORK, TEN, TRANSPORT_UDP, WIRE_UNDATED},
    {"10:00:00.100000 IP 192.0.2.7.2152 > 192.0.2.8.2152: UDP, length 260\nE...", "tcpdump text",
     "", "", TEN, TRANSPORT_UNKNOWN, WIRE_UNDATED},
    {"<--- Received SIP response (179 bytes) from TLS:" UE " --->\n", "Asterisk log", UE, "",
     TIME_UNKNOWN, TRANSPORT_TLS, WIRE_RECEIVED},
    {"<--- Transmitting (no NAT) to " UE " --->\n", "Asterisk log", "", UE, TIME_UNKNOWN,
     TRANSPORT_UNKNOWN, WIRE_SENT},
    {"10:00:00.100  pjsua_core.c  ...TX 179 bytes Response msg 180/INVITE/cseq=1 (tdta0x1) to "
     "UDP " NETWORK ":\n",
     "PJSIP log", "", NETWORK, TEN, TRANSPORT_UDP, WIRE_SENT | WIRE_UNDATED},
    {"recv 179 bytes from wss/[192.0.2.10]:5060 at 2025-03-14 10:00:00.100000:\n",
     "FreeSWITCH/Sofia-SIP log", UE, "", DATED, TRANSPORT_WEBSOCKET, WIRE_RECEIVED},
    {"====================\ntag: snd\ntime: 1741946400.100000\nproto: tcp ipv4\nsrcip: 192.0.2.1\n"
     "srcport: 5060\ndstip: 192.0.2.10\ndstport: 5060\n~~~~~~~~~~~~~~~~~~~~\n",
     "Kamailio sipdump", NETWORK, UE, DATED, TRANSPORT_TCP, WIRE_SENT},
    {"#\nUDP " UE " -> " NETWORK "\n", "baresip trace", UE, NETWORK, TIME_UNKNOWN, TRANSPORT_UDP,
     0},
    {"proto:UDP 2025-03-14T11:00:00.1+01:00  127.0.0.1:0 ---> " NETWORK "\r\n\r\n", "HOMER export",
     "", NETWORK, DATED, TRANSPORT_UDP, WIRE_EXPORTED},
    {"default\t10:00:00.100000+0100\tCommCenter\t", "iOS log", "", "", TEN, TRANSPORT_UNKNOWN,
     WIRE_UNDATED},
};

Test(framing, each_format_gives_what_it_states_and_no_more)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const WireMessage *message = read_one(replaced("@" RINGING("\n"), "@", cases[i].framing));
        char text[ENDPOINT_TEXT_SIZE];
        cr_expect_str_eq(message->text.data, RINGING("\r\n"), "case %zu", i);
        cr_expect_str_eq(message->input->format, cases[i].format, "case %zu", i);
        cr_expect_str_eq(endpoint_format(&message->source, text), cases[i].source, "case %zu", i);
        cr_expect_str_eq(endpoint_format(&message->destination, text), cases[i].destination,
                         "case %zu", i);
        cr_expect_eq(message->time, cases[i].time, "case %zu", i);
        cr_expect_eq(message->transport, cases[i].transport, "case %zu", i);
        cr_expect_eq(message->flags, cases[i].flags | WIRE_FROM_LOG, "case %zu", i);
        cr_expect_eq(message->input->warning_count, cases[i].time == TIME_UNKNOWN, "case %zu", i);
    }
}

Test(framing, serves_one_message)
{
    const Log *log = read_log("<--- SIP read from UDP:" UE " --->\n" RINGING("\n") RINGING("\n"));
    cr_assert_eq(log->count, 2);
    cr_expect_eq(log->messages[1].flags, WIRE_FROM_LOG);
    cr_expect_eq(log->messages[1].source.address.version, 0);
}

static int64_t step(const char *first, const char *second)
{
    const char *both = "<1> " RINGING("\n") "<2> " RINGING("\n");
    const Log *log = read_log(replaced(replaced(both, "<1>", first), "<2>", second));
    cr_assert_eq(log->count, 2);
    return log->messages[1].time - log->messages[0].time;
}

Test(framing, time_goes_on_at_midnight)
{
    cr_expect_eq(step("23:59:59.000", "00:00:01.000"), 2 * SECOND);
    cr_expect_eq(step("12-31 23:59:59.000", "01-01 00:00:01.000"), 2 * SECOND);
    cr_expect_eq(step("02-28 23:59:59.000", "03-01 00:00:01.000"), 2 * SECOND);
    cr_expect_eq(step("Feb 29 23:59:59", "Mar  1 00:00:01"), 2 * SECOND);
    cr_expect_eq(step("10:00:01.000", "10:00:00.000"), -SECOND);
}

Test(framing, summaries_with_a_sequence_number_become_cut_messages)
{
    const Log *log =
        read_log(LOGCAT "SIPMSG[0]: [-->] INVITE sip:xxxx SIP/2.0 [CSeq: 1 INVITE]\n" //
                 LOGCAT "SIPMSG[0]: [<--] SIP/2.0 486 Busy Here [CSeq: 1 INVITE]\n"   //
                 LOGCAT "SIPMSG[0]: [-->] INVITE sip:xxxx SIP/2.0 [CSeq: 1 INVITE]\n");
    cr_assert_eq(log->count, 3);
    cr_expect_str_eq(log->messages[1].text.data,
                     "SIP/2.0 486 Busy Here\r\nCall-ID: "
                     "summary-call-1@log.invalid\r\nCSeq: 1 INVITE\r\n\r\n");
    cr_expect_eq(log->messages[1].flags, WIRE_FROM_LOG | WIRE_UNDATED | WIRE_DOWNLINK | LOSS);
    cr_expect_not_null(strstr(log->messages[2].text.data, "summary-call-2@"));
    cr_expect(has_warning(log, "line 1: the log has only a summary"));
}

Test(framing, other_summaries_say_what_to_record)
{
    static const char *const logs[] = {
        "I/VoLTE SIPTX( 15): [SIPTX-IO] Recv SIP (192.0.2.1:5060)[1:2] <== { SIP/2.0 401 No }\n",
        "I/AT( 15): < +ESIPCPI: 1,0,1,1,183,\"\"\n",
        "10:00:00.100000 IP 192.0.2.10.5060 > 192.0.2.1.5060: SIP: BYE sip:b@x SIP/2.0\n",
        "  1 0.000000 192.0.2.10 -> 192.0.2.1 SIP/SDP 900 Request: INVITE sip:b@x |\n",
        "Session Initiation Protocol (INVITE)\n",
        "10:00:00.100 got SIP/2.0 200 OK\n",
    };
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        const Log *log = read_log(logs[i]);
        cr_expect_eq(log->count, 0, "case %zu", i);
        cr_expect(has_warning(log, "record whole messages"), "case %zu", i);
    }
}

Test(framing, text_without_sip_has_no_format)
{
    const Log *log = read_log("Notes\nFrom: me\n10:00:00 IDLE -> ACTIVE\n");
    cr_expect_eq(log->count + log->input->warning_count, 0);
    cr_expect_null(log->input->format);
}
