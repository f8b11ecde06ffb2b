/* Reads the ck and ik parameters of a 401. */
#include "sip/stream/challenge_keys.h"

#include "net/key_text.h"

static bool read_parameter(Slice message, Slice name, uint8_t key[AKA_KEY_SIZE])
{
    for (Slice rest = slice_find_nocase(message, name); rest.data;
         rest = slice_find_nocase(slice_skip(rest, name.length), name)) {
        bool starts_word =
            rest.data != message.data && (rest.data[-1] == ',' || ascii_is_space(rest.data[-1]));
        Slice value = slice_trim(slice_take(slice_skip(rest, name.length), 64));
        if (!starts_word || !slice_starts(value, SLICE("=")))
            continue;
        value = slice_trim(slice_skip(value, 1));
        value = slice_take(slice_skip(value, slice_starts(value, SLICE("\""))), 2 * AKA_KEY_SIZE);
        size_t length = 0;
        if (key_read_hex(value, key, AKA_KEY_SIZE, &length) && length == AKA_KEY_SIZE)
            return true;
    }
    return false;
}

void challenge_keys_learn(const WireMessage *message, AkaKeys *keys)
{
    uint8_t ck[AKA_KEY_SIZE];
    uint8_t ik[AKA_KEY_SIZE];
    if (slice_starts_nocase(message->text, SLICE("SIP/2.0 401")) &&
        read_parameter(message->text, SLICE("ck"), ck) &&
        read_parameter(message->text, SLICE("ik"), ik))
        aka_keys_add(keys, ck, ik);
}
