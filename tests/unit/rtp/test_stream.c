/* The figures of a stream at the edges of its fixed state, and packets that do not add up. */
#include <criterion/criterion.h>

#include "rtp/rtcp.h"
#include "rtp/stream.h"

static RtpStream stream;
static int64_t now = SECOND;

static void add_payload(unsigned number, uint8_t type, Codec codec, Slice payload)
{
    now += 20 * MILLISECOND;
    RtpPacket packet = {
        {stream.packets + 1, now}, 1, number * 160, (uint16_t)number, type, false, payload};
    rtp_stream_add(&stream, &packet, (RtpFormat){codec & 15, rtp_format_static(8).clock});
}

static void add_range(unsigned first, unsigned last)
{
    for (unsigned number = first; number <= last; number++)
        add_payload(number, 8, CODEC_PCMA, SLICE("speech"));
}

Test(stream, a_late_packet_splits_a_burst)
{
    add_range(1, 10);
    add_range(16, 20);
    add_range(12, 12);
    rtp_stream_finish(&stream);
    cr_expect(stream.sequence.lost == 4 && stream.sequence.reordered == 1);
    cr_expect(stream.sequence.bursts == 2 && stream.sequence.longest_burst == 3);
}

Test(stream, a_burst_may_be_longer_than_the_window)
{
    add_range(1, 10);
    now += 20 * SECOND;
    add_range(1011, 1020);
    rtp_stream_finish(&stream);
    cr_expect(stream.sequence.lost == 1000 && stream.sequence.longest_burst == 1000);
    cr_expect(stream.sequence.bursts == 1 && stream.pauses[0].lost == 1000);
}

Test(stream, a_packet_from_before_the_first_is_late_and_no_copy)
{
    add_range(3, 5);
    add_range(1, 2);
    add_range(1, 1);
    cr_expect(stream.packets == 5 && stream.sequence.lost == 0 && stream.sequence.copies == 1);
}

Test(stream, a_recording_that_is_played_again_is_no_run_of_copies)
{
    add_range(1, 200);
    add_range(1, 200);
    cr_expect(stream.packets >= 375 && !stream.pause_count);
    cr_expect(stream.sequence.copies == 0 && stream.sequence.lost == 0);
}

Test(stream, keeps_the_longest_pauses)
{
    for (unsigned i = 0; i <= PAUSE_LIMIT + 2; i++) {
        now += i * SECOND;
        add_range(i, i);
    }
    cr_assert_eq(stream.pause_count, PAUSE_LIMIT);
    for (size_t i = 0; i < PAUSE_LIMIT; i++)
        cr_expect_gt(stream.pauses[i].after.time - stream.pauses[i].before.time, 3 * SECOND);
}

Test(stream, keeps_the_commonest_kinds_of_payload)
{
    add_range(1, 10);
    for (uint8_t type = 20; type < 60; type++)
        add_payload(type, type, CODEC_UNKNOWN, SLICE("other"));
    cr_expect_eq(stream.content.usage_count, USAGE_LIMIT);
    cr_expect(stream.content.usages[0].kind.type == 8 && stream.content.usages[0].packets == 10);
}

Test(stream, has_a_limit_of_digits)
{
    for (unsigned i = 0; i < 2 * DIGIT_LIMIT; i++)
        add_payload(i, 101, CODEC_EVENT, SLICE("\x07\x80\x00\xa0"));
    cr_expect_eq(strspn(stream.content.digits, "7"), DIGIT_LIMIT);
}

Test(stream, an_event_whose_timestamp_runs_on_is_one_digit)
{
    add_payload(1, 101, CODEC_EVENT, SLICE("\x0b\x00\x00\xa0"));
    add_payload(2, 101, CODEC_EVENT, SLICE("\x0b\x00\x01\x40"));
    add_payload(3, 101, CODEC_EVENT, SLICE("\x0b\x80\x01\xe0"));
    add_payload(4, 101, CODEC_EVENT, SLICE("\x0b\x80\x01\xe0"));
    cr_expect_str_eq(stream.content.digits, "#");
}

#define HEADER(first) first "\x08\0\1\0\0\0\2\0\0\0\3"

Test(packet, payload_lies_between_the_extension_and_the_padding)
{
    Slice text = SLICE(HEADER("\xb1") "csrc\xbe\xde\0\1textspeech\0\2");
    cr_expect(slice_equal(rtp_inner_payload(text), SLICE("speech")));
    cr_expect_null(rtp_inner_payload(SLICE(HEADER("\x90") "\xbe\xde\0\2text")).data);
    cr_expect_null(rtp_inner_payload(SLICE(HEADER("\xa0") "speech\x08")).data);
}

Test(rtcp, is_read_as_far_as_its_lengths_add_up)
{
    RtcpReports reports = {0};
    WireMessage datagram = {.text = SLICE("\x82\xc9\0\7from"
                                          "\0\0\0\1\0\0\0\5highjitrlsr.dlsr"
                                          "\x80\xc8\0\6from"),
                            .frame = 1};
    rtcp_add(&reports, &datagram, false);
    cr_expect(reports.reception_count == 1 && reports.receptions[0].lost == 5);
    cr_expect_eq(reports.sender_report.frame, 0);
}
