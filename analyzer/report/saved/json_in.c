/* Takes typed members out of parsed JSON. */
#include "report/saved/json_in.h"

#include <stdio.h>
#include <stdlib.h>

#include "report/names.h"

enum { KEY_SIZE = 32, NANOSECOND_DIGITS = 9, FINGERPRINT_DIGITS = 16 };

void decoder_refuse(JsonDecoder *decoder, const char *key, const char *expected)
{
    if (!decoder->failed)
        error_set(&decoder->fault, "\"%s\" must be %s", key, expected);
    decoder->failed = true;
}

static Slice from_hex(JsonDecoder *decoder, const char *key, Slice hex)
{
    char *bytes = ARENA_NEW(&decoder->arena, char, hex.length / 2 + 1);
    for (size_t i = 0; i < hex.length; i += 2) {
        int high = ascii_hex_value(hex.data[i]);
        int low = ascii_hex_value(hex.data[i + 1]);
        if (high < 0 || low < 0)
            decoder_refuse(decoder, key, "pairs of hexadecimal digits");
        bytes[i / 2] = (char)(high * 16 + low);
    }
    return (Slice){bytes, hex.length / 2};
}

Slice get_slice(JsonDecoder *decoder, const Json *object, const char *key)
{
    const Json *value = json_member(object, key);
    Slice text = json_text(value);
    if (value && !text.data)
        decoder_refuse(decoder, key, "a string");
    if (!text.data || !memchr(text.data, '\\', text.length))
        return text;
    char hex_key[KEY_SIZE];
    snprintf(hex_key, sizeof(hex_key), "%s_hex", key);
    Slice hex = json_text(json_member(object, hex_key));
    return hex.data && slice_find(text, SLICE("\\x")).data ? from_hex(decoder, hex_key, hex) : text;
}

const char *get_string(JsonDecoder *decoder, const Json *object, const char *key)
{
    return get_slice(decoder, object, key).data;
}

Slice need_slice(JsonDecoder *decoder, const Json *object, const char *key)
{
    Slice text = get_slice(decoder, object, key);
    if (!text.data)
        decoder_refuse(decoder, key, "a string");
    return text.data ? text : SLICE("");
}

const char *need_string(JsonDecoder *decoder, const Json *object, const char *key)
{
    return need_slice(decoder, object, key).data;
}

uint64_t to_number(JsonDecoder *decoder, const Json *value, const char *key, uint64_t largest)
{
    uint64_t number = 0;
    if (!value || (value->type == NODE_NUMBER &&
                   slice_to_u64((Slice){value->text, value->length}, &number) && number <= largest))
        return number;
    decoder_refuse(decoder, key, "a whole number within its range");
    return 0;
}

uint64_t get_number(JsonDecoder *decoder, const Json *object, const char *key)
{
    return to_number(decoder, json_member(object, key), key, INT64_MAX);
}

uint32_t get_up_to(JsonDecoder *decoder, const Json *object, const char *key, uint32_t largest)
{
    return (uint32_t)to_number(decoder, json_member(object, key), key, largest);
}

bool get_bool(JsonDecoder *decoder, const Json *object, const char *key)
{
    const Json *value = json_member(object, key);
    if (value && value->type != NODE_TRUE && value->type != NODE_FALSE)
        decoder_refuse(decoder, key, "true or false");
    return json_is(value, NODE_TRUE);
}

unsigned need_name(JsonDecoder *decoder, const Json *object, const char *key,
                   const char *const *names)
{
    int index = names_find(names, json_text(json_member(object, key)));
    if (index < 0)
        decoder_refuse(decoder, key, "one of the words in the schema");
    return index < 0 ? 0 : (unsigned)index;
}

void *need_array(JsonDecoder *decoder, const Json *object, const char *key, size_t item_size,
                 size_t *count)
{
    const Json *array = json_member(object, key);
    if (!json_is(array, NODE_ARRAY))
        decoder_refuse(decoder, key, "an array");
    *count = json_is(array, NODE_ARRAY) ? array->length : 0;
    return arena_zeroed(&decoder->arena, *count + 1, item_size);
}

const Json *json_item(const Json *object, const char *key, size_t index)
{
    return json_at(json_member(object, key), index);
}

const char **need_strings(JsonDecoder *decoder, const Json *object, const char *key, size_t *count)
{
    const char **texts = need_array(decoder, object, key, sizeof(*texts), count);
    for (size_t i = 0; i < *count; i++) {
        texts[i] = json_text(json_item(object, key, i)).data;
        if (!texts[i])
            decoder_refuse(decoder, key, "an array of strings");
    }
    return texts;
}

int64_t get_duration(JsonDecoder *decoder, const Json *object, const char *key)
{
    const Json *value = json_member(object, key);
    double nanoseconds = json_real(value) * 1e9;
    if (json_is(value, NODE_NUMBER) && nanoseconds > -5e18 && nanoseconds < 5e18)
        return (int64_t)(nanoseconds + (nanoseconds < 0 ? -0.5 : 0.5));
    if (value)
        decoder_refuse(decoder, key, "a number of seconds");
    return TIME_UNKNOWN;
}

int64_t to_time(JsonDecoder *decoder, Slice text, const char *key)
{
    if (!text.data)
        return TIME_UNKNOWN;
    uint64_t seconds = 0;
    uint64_t fraction = 0;
    if (slice_to_u64(slice_cut(&text, '.'), &seconds) && seconds <= TIME_LIMIT / SECOND &&
        text.length == NANOSECOND_DIGITS && slice_to_u64(text, &fraction))
        return (int64_t)seconds * SECOND + (int64_t)fraction;
    decoder_refuse(decoder, key, "seconds with nine decimals, as a string");
    return TIME_UNKNOWN;
}

int64_t get_time(JsonDecoder *decoder, const Json *object, const char *key)
{
    return to_time(decoder, get_slice(decoder, object, key), key);
}

uint64_t to_fingerprint(JsonDecoder *decoder, const Json *value, const char *key)
{
    Slice text = json_text(value);
    if (text.length == FINGERPRINT_DIGITS && strspn(text.data, "0123456789abcdef") == text.length)
        return strtoull(text.data, NULL, 16);
    decoder_refuse(decoder, key, "16 hexadecimal digits");
    return 0;
}

Endpoint get_endpoint(JsonDecoder *decoder, const Json *object, const char *key)
{
    const Json *value = json_member(object, key);
    Endpoint endpoint = {.port = (uint16_t)get_up_to(decoder, value, "port", UINT16_MAX)};
    Slice address = get_slice(decoder, value, "address");
    if (address.data && !address_parse(address, &endpoint.address))
        decoder_refuse(decoder, "address", "an IP address");
    return endpoint;
}
