/* Messages that a tool printed in several packets. */
#include "log/read_log.h"

TestSuite(packets, .fini = forget_log);

#define FOLLOW "Follow: tcp,ascii\nNode 0: 192.0.2.10:6100\nNode 1: 192.0.2.1:5060\n"
#define STREAM INVITE("\r\n") RINGING("\r\n")

typedef void Printer(Buffer *text, Slice payload, size_t position);

static void print_follow(Buffer *text, Slice payload, size_t position)
{
    buffer_printf(text, "%s%zu\n%.*s\n", position ? "" : FOLLOW, payload.length,
                  SLICE_ARGS(payload));
}

static void print_ngrep(Buffer *text, Slice payload, size_t position)
{
    buffer_printf(text, "#\nT 192.0.2.10:6100 -> 192.0.2.1:5060 [AP] #%zu\n", position);
    for (size_t i = 0; i < payload.length; i++)
        buffer_add_char(text, (char)(payload.data[i] == '\r' ? '.' : payload.data[i]));
    buffer_add_char(text, '\n');
}

static void print_tcpdump(Buffer *text, Slice payload, size_t position)
{
    buffer_printf(text,
                  "10:00:00.100000 IP 192.0.2.10.6100 > 192.0.2.1.5060: Flags [P.], seq %zu:%zu, "
                  "ack 1, win 512, options [nop,nop,TS val 1 ecr 1], length %zu\n"
                  "E..4..@.@......\n........a=b.......:.........\n.......",
                  position + 1, position + 1 + payload.length, payload.length);
    for (size_t i = 0; i < payload.length; i++)
        if (payload.data[i] != '\r')
            buffer_add_char(text, payload.data[i]);
    buffer_add_char(text, '\n');
}

static Printer *const printers[] = {print_follow, print_ngrep, print_tcpdump};

Test(packets, a_stream_may_be_cut_anywhere)
{
    Slice stream = SLICE(STREAM);
    for (size_t p = 0; p < COUNT_OF(printers); p++) {
        for (size_t at = 1; at < stream.length; at++) {
            Buffer text = {0};
            printers[p](&text, slice_take(stream, at), 0);
            printers[p](&text, slice_skip(stream, at), at);
            const Log *log = read_log(text.data);
            cr_assert_eq(log->count, 2, "printer %zu at %zu", p, at);
            cr_expect_str_eq(log->messages[0].text.data, INVITE("\r\n"), "printer %zu at %zu", p,
                             at);
            cr_expect_str_eq(log->messages[1].text.data, RINGING("\r\n"), "printer %zu at %zu", p,
                             at);
            cr_expect_eq(log->input->warning_count, log->messages[0].time == TIME_UNKNOWN,
                         "printer %zu at %zu", p, at);
            buffer_free(&text);
        }
    }
}

static const Log *read_segments(Printer *print, const char *order)
{
    enum { SEGMENT = 140 };
    Buffer text = {0};
    for (; *order; order++) {
        size_t position = (size_t)(*order - '0') * SEGMENT;
        print(&text, slice_take(slice_skip(SLICE(INVITE("\r\n")), position), SEGMENT), position);
    }
    const Log *log = read_log(text.data);
    buffer_free(&text);
    return log;
}

Test(packets, a_repeated_segment_counts_once)
{
    for (size_t p = 1; p < COUNT_OF(printers); p++) {
        const Log *log = read_segments(printers[p], "00112");
        cr_assert_eq(log->count, 1);
        cr_expect_str_eq(log->messages[0].text.data, INVITE("\r\n"));
    }
}

Test(packets, a_lost_segment_is_told)
{
    for (size_t p = 0; p < COUNT_OF(printers); p++) {
        cr_expect(read_segments(printers[p], "02")->messages[0].flags & LOSS, "printer %zu", p);
        cr_expect(read_segments(printers[p], "01")->messages[0].flags & WIRE_CUT, "printer %zu", p);
    }
    const WireMessage *message =
        read_one(FOLLOW "40\nSIP/2.0 180 Ringing\r\nCall-ID: c1\r\nTo: <s\n"
                        "34\n[9 bytes missing in capture file].\n"
                        "25\nx>\r\nContent-Length: 0\r\n\r\n\n");
    cr_expect(message->flags & WIRE_CUT);
    cr_expect_eq(line_flags(message, "To"), LOG_LINE_CUT);
}

Test(packets, an_icmp_quote_is_no_message)
{
    cr_expect_eq(read_log("10:00:00.100000 IP 192.0.2.1 > 192.0.2.10: ICMP 192.0.2.1 udp port 5060 "
                          "unreachable, length 220\nE....." RINGING("\n"))
                     ->count,
                 0);
    cr_expect_eq(read_log("I 192.0.2.1 -> 192.0.2.10 3:3 #2\n....E..." RINGING(".\n"))->count, 0);
}
