/* Writes and reads the options that narrowed a run down, and what they left out. */
#include "report/saved/narrowing.h"

static const char *const CALL_KEYS[] = {"failed_calls", "inconclusive_calls"};

static void put_row(Buffer *out, const LeftOut *row)
{
    put_open(out, NULL, '{');
    put_string(out, "procedure", row->procedure);
    put_string(out, "device", row->device);
    put_bool(out, "others", row->others);
    put_number(out, "fail", row->failed);
    put_number(out, "inconclusive", row->inconclusive);
    for (size_t side = 0; side < COUNT_OF(CALL_KEYS); side++) {
        put_open(out, CALL_KEYS[side], '[');
        for (size_t i = 0; i < row->call_counts[side]; i++)
            put_fingerprint(out, NULL, row->calls[side][i]);
        buffer_add_char(out, ']');
    }
    buffer_add_char(out, '}');
}

void put_narrowing(Buffer *out, const Run *run)
{
    if (!run->narrowing_count && !run->left_out_count)
        return;
    put_line(out);
    put_strings(out, "narrowing", run->narrowing, run->narrowing_count);
    put_open(out, "left_out", '[');
    for (size_t i = 0; i < run->left_out_count; i++)
        put_row(out, &run->left_out[i]);
    buffer_add_char(out, ']');
}

LeftOut decode_left_out(JsonDecoder *decoder, const Json *value)
{
    LeftOut row = {0};
    row.procedure = get_string(decoder, value, "procedure");
    row.device = get_string(decoder, value, "device");
    row.others = get_bool(decoder, value, "others");
    row.failed = get_up_to(decoder, value, "fail", UINT32_MAX);
    row.inconclusive = get_up_to(decoder, value, "inconclusive", UINT32_MAX);
    for (size_t side = 0; side < COUNT_OF(CALL_KEYS); side++) {
        const char *key = CALL_KEYS[side];
        uint64_t *calls = need_array(decoder, value, key, sizeof(*calls), &row.call_counts[side]);
        for (size_t i = 0; i < row.call_counts[side]; i++)
            calls[i] = to_fingerprint(decoder, json_item(value, key, i), key);
        row.calls[side] = calls;
        if (row.call_counts[side] > (side ? row.inconclusive : row.failed))
            decoder_refuse(decoder, key, "no more than are counted");
    }
    return row;
}
