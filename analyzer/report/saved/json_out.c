/* Writes JSON straight into a buffer: a tree for each result would cost more than judging it. */
#include "report/saved/json_out.h"

#include <inttypes.h>

#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"

static void put_comma(Buffer *out)
{
    const char *last = out->length ? &out->data[out->length - 1] : "}";
    if (*last != '{' && *last != '[' && *last != '\n')
        buffer_add_char(out, ',');
}

void put_key(Buffer *out, const char *key)
{
    put_comma(out);
    size_t length = strlen(key);
    char *text = buffer_reserve(out, length + 3);
    text[0] = '"';
    memcpy(text + 1, key, length + 1);
    text[length + 1] = '"';
    text[length + 2] = ':';
    buffer_commit(out, length + 3);
}

void put_line(Buffer *out)
{
    put_comma(out);
    buffer_add_char(out, '\n');
}

void put_open(Buffer *out, const char *key, char bracket)
{
    if (key)
        put_key(out, key);
    else
        put_line(out);
    buffer_add_char(out, bracket);
}

void put_slice(Buffer *out, const char *key, Slice text)
{
    static const char HEX[] = "0123456789abcdef";
    put_key(out, key);
    if (escape_json(out, text))
        return;
    buffer_printf(out, ",\"%s_hex\":\"", key);
    for (size_t i = 0; i < text.length; i++) {
        buffer_add_char(out, HEX[(uint8_t)text.data[i] >> 4]);
        buffer_add_char(out, HEX[text.data[i] & 15]);
    }
    buffer_add_char(out, '"');
}

void put_string(Buffer *out, const char *key, const char *text)
{
    put_slice(out, key, slice_of(text));
}

void put_strings(Buffer *out, const char *key, const char *const *texts, size_t count)
{
    put_open(out, key, '[');
    for (size_t i = 0; i < count; i++) {
        put_comma(out);
        escape_json(out, slice_of(texts[i]));
    }
    buffer_add_char(out, ']');
}

void put_number(Buffer *out, const char *key, uint64_t number)
{
    put_key(out, key);
    buffer_add_number(out, number);
}

void put_bool(Buffer *out, const char *key, bool value)
{
    put_key(out, key);
    buffer_add_string(out, value ? "true" : "false");
}

void put_null(Buffer *out, const char *key)
{
    put_slice(out, key, NO_SLICE);
}

void put_place(Buffer *out, const char *key, uint64_t number)
{
    if (number)
        put_number(out, key, number);
    else
        put_null(out, key);
}

void put_seconds(Buffer *out, const char *key, int64_t nanoseconds)
{
    put_key(out, key);
    if (nanoseconds == TIME_UNKNOWN)
        buffer_add(out, SLICE("null"));
    else
        format_seconds(out, nanoseconds, 9);
}

void put_fingerprint(Buffer *out, const char *key, uint64_t fingerprint)
{
    if (key)
        put_key(out, key);
    else
        put_comma(out);
    buffer_printf(out, "\"%016" PRIx64 "\"", fingerprint);
}

void put_endpoint(Buffer *out, const char *key, const Endpoint *endpoint)
{
    char text[ADDRESS_TEXT_SIZE];
    put_open(out, key, '{');
    put_string(out, "address",
               endpoint->address.version ? address_format(&endpoint->address, text) : NULL);
    put_place(out, "port", endpoint->port);
    buffer_add_char(out, '}');
}

void put_time(Buffer *out, const char *key, int64_t time)
{
    if (time == TIME_UNKNOWN) {
        put_null(out, key);
        return;
    }
    put_open(out, key, '"');
    format_seconds(out, time, 9);
    buffer_add_char(out, '"');
}

void put_inputs(Buffer *out, const Run *run)
{
    put_line(out);
    put_open(out, "inputs", '[');
    for (size_t i = 0; i < run->input_count; i++) {
        const InputSummary *input = run->inputs[i];
        put_open(out, NULL, '{');
        put_string(out, "path", input->path);
        put_string(out, "format", input->format);
        put_string(out, "error", input->error);
        put_bool(out, "complete", input_is_complete(input));
        put_string(out, "unread", input->incomplete);
        put_bool(out, "passed_over", input->passed_over);
        put_bool(out, "is_log", input->is_log);
        put_string(out, "sha256", input->sha256[0] ? input->sha256 : NULL);
        put_number(out, "packets", input->packets);
        put_number(out, "dropped_packets", input->dropped_packets);
        put_number(out, "sip_messages", input->sip_messages);
        if (input->core_messages) {
            put_number(out, "core_messages", input->core_messages);
            put_number(out, "core_passed_over", input->core_passed_over);
        }
        put_strings(out, "warnings", input->warnings, input->warning_count);
        if (input->note_count)
            put_strings(out, "notes", input->notes, input->note_count);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}
