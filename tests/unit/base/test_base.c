#include <criterion/criterion.h>

#include "base/address.h"
#include "base/input_summary.h"
#include "base/table.h"
#include "base/text_file.h"

Test(slice, tells_malformed_numbers_from_zero)
{
    uint64_t value = 7;
    cr_assert(!slice_to_u64(SLICE(""), &value));
    cr_assert(!slice_to_u64(SLICE("1x"), &value));
    cr_assert(!slice_to_u64(SLICE("18446744073709551616"), &value));
    cr_assert_eq(value, 7);
    cr_assert(slice_to_u64(SLICE("00"), &value));
    cr_assert_eq(value, 0);
}

Test(slice, cut_tells_an_empty_rest_from_none)
{
    Slice rest = SLICE("a;");
    cr_assert(slice_equal(slice_cut(&rest, ';'), SLICE("a")));
    cr_assert_not_null(rest.data);
    slice_cut(&rest, ';');
    cr_assert_null(rest.data);
}

Test(arena, a_growing_array_keeps_its_items)
{
    Arena arena = {0};
    size_t *items = NULL;
    size_t count = 0;
    for (size_t i = 0; i < 50000; i++)
        *ARENA_APPEND(&arena, items, count) = i;
    for (size_t i = 0; i < count; i += 997)
        cr_assert_eq(items[i], i);
    arena_free(&arena);
}

Test(table, finds_what_was_inserted_and_not_removed)
{
    static struct {
        TableEntry entry;
        int key;
    } items[500];
    Table table = {0};
    for (int i = 0; i < 500; i++) {
        items[i].key = i;
        table_insert(&table, &items[i].entry, KEY_OF(items[i].key));
    }
    table_remove(&table, &items[3].entry);
    for (int i = 0; i < 500; i++)
        cr_assert_eq(table_find(&table, KEY_OF(i)), i == 3 ? NULL : &items[i].entry);
    table_free(&table);
}

Test(address, is_written_in_rfc_5952_form)
{
    Endpoint endpoint = {.port = 5060};
    char text[ENDPOINT_TEXT_SIZE];
    cr_assert(address_parse(SLICE("[2001:0DB8:0:0:0:0:0:1]"), &endpoint.address));
    cr_assert_str_eq(endpoint_format(&endpoint, text), "[2001:db8::1]:5060");
}

Test(text_file, decodes_utf16_and_any_line_end)
{
    Buffer text = {0};
    Error error;
    cr_assert(text_decode("f", SLICE("\xFF\xFEx\0\r\0\r\0\n\0y\0\r\0z\0"), &text, &error));
    cr_assert_str_eq(text.data, "x\ny\nz");
    cr_assert(!text_decode("f", SLICE("ok\ncaf\xE9\n"), &text, &error));
    cr_assert_str_eq(error.text, "f:2: not valid UTF-8; save the file as UTF-8");
    buffer_free(&text);
}

Test(input_summary, counts_warnings_by_reason)
{
    InputSummary *input = input_new("a.pcap");
    for (unsigned frame = 4; frame < 7; frame++)
        input_warn(input, frame, "cut at %u bytes", frame * 10);
    input_finish(input);
    cr_assert_eq(input->warning_count, 1);
    cr_assert_str_eq(input->warnings[0], "frame 4: cut at 40 bytes (and 2 more like it)");
    input_free(input);
}
