#include "net/challenge_keys.h"

#include <stdlib.h>

#include "base/memory.h"
#include "net/esp_keys.h"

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
        if (esp_read_hex(value, key, AKA_KEY_SIZE, &length) && length == AKA_KEY_SIZE)
            return true;
    }
    return false;
}

/* The 401 passes several hops on its way to the P-CSCF. */
static bool is_known(const ChallengeKeys *keys, const Challenge *challenge)
{
    for (size_t i = 0; i < CHALLENGE_KEY_LIMIT && i < keys->count; i++)
        if (memcmp(keys->latest[i].ck_then_ik, challenge->ck_then_ik,
                   sizeof(challenge->ck_then_ik)) == 0)
            return true;
    return false;
}

void challenge_keys_learn(ChallengeKeys *keys, Slice message)
{
    if (!slice_starts_nocase(message, SLICE("SIP/2.0 401")))
        return;
    Challenge challenge = {0};
    if (!read_parameter(message, SLICE("ck"), challenge.ck_then_ik) ||
        !read_parameter(message, SLICE("ik"), challenge.ck_then_ik + AKA_KEY_SIZE) ||
        is_known(keys, &challenge))
        return;
    if (!keys->latest)
        keys->latest = memory_zeroed(CHALLENGE_KEY_LIMIT, sizeof(challenge));
    keys->latest[keys->count++ % CHALLENGE_KEY_LIMIT] = challenge;
}

const EspKey *challenge_keys_get(ChallengeKeys *keys, uint64_t number)
{
    if (number >= keys->count || keys->count - number > CHALLENGE_KEY_LIMIT)
        return NULL;
    Challenge *challenge = &keys->latest[number % CHALLENGE_KEY_LIMIT];
    if (!challenge->is_derived)
        esp_keys_from_aka(challenge->ck_then_ik, challenge->candidates);
    challenge->is_derived = true;
    return challenge->candidates;
}

void challenge_keys_free(ChallengeKeys *keys)
{
    free(keys->latest);
}
