/* Hex dumps: their packets, their text, and lines that only look like them. */
#include "log/read_log.h"

TestSuite(hex, .fini = forget_log);

/* 32 bytes of IPv4 and UDP, whose characters look like more bytes. */
#define FIRST_ROW "45 00 00 20 00 00 00 00 40 11 00 00 c0 00 02 0a"
#define SECOND_ROW "c0 00 02 01 13 c4 13 c4 00 0c 00 00 61 62 20 63"

Test(hex, a_packet_is_found_behind_any_framing)
{
    static const char *const dumps[] = {
        "10:00:00 [IP] UL\n  0000:  " FIRST_ROW "  E..\n  0010:  " SECOND_ROW "  ab c\n",
        "10:00:00 data\n" FIRST_ROW "\n" SECOND_ROW "\n",
        "10:00:00 x\n000000 01 02 03 04 " FIRST_ROW "\n000014 " SECOND_ROW "\n000024\n",
        "10:00:00 x\nPDU = " FIRST_ROW " " SECOND_ROW "\n",
    };
    for (size_t i = 0; i < COUNT_OF(dumps); i++) {
        const Log *log = read_log(dumps[i]);
        cr_assert_eq(log->packet_count, 1, "%zu", i);
        const Packet *packet = &log->packets[0];
        cr_expect(packet->length == 32 && packet->original_length == 32 && packet->frame == 2);
        cr_expect_arr_eq(packet->data + 28, "ab c", 4, "%zu", i);
        cr_expect_eq(packet->time, 36000 * SECOND, "%zu", i);
        cr_expect_eq(packet->wire_flags, WIRE_FROM_LOG | WIRE_UNDATED);
        cr_expect_str_eq(log->input->format, "hex dump");
    }
}

Test(hex, a_lost_row_cuts_the_packet)
{
    const Log *log = read_log("0000  " FIRST_ROW "\n0010  c0 00 02 01 13 c4 13 c4\n0020  61 62\n");
    cr_assert_eq(log->packet_count, 1);
    cr_expect(log->packets[0].length == 24 && log->packets[0].original_length == 32);
}

Test(hex, text_keeps_the_numbers_of_its_rows)
{
    Slice whole = SLICE(RINGING("\r\n"));
    Buffer text = {0};
    for (size_t i = 0; i < whole.length; i++) {
        if (i % 16 == 0)
            buffer_printf(&text, "\n%08zx ", i);
        buffer_printf(&text, "%s%02x", i % 16 == 8 ? "  " : " ", (unsigned)whole.data[i]);
    }
    const WireMessage *message = read_one(text.data);
    buffer_free(&text);
    cr_expect_str_eq(message->text.data, RINGING("\r\n"));
    cr_expect(message->frame == 2 && message->log_lines[1].number == 3);
}

Test(hex, the_rest_of_a_wrapped_value_stays_in_its_message)
{
#define DIGITS_64 "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff"
    const WireMessage *message = read_one(
        replaced(RINGING("\n"), "CSeq", "User-to-User: " DIGITS_64 "\n" DIGITS_64 "\nCSeq"));
    cr_expect(strstr(message->text.data, DIGITS_64 DIGITS_64));
}
