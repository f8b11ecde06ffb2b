/* Remembers the latest CK and IK, and derives their ESP keys when they are first tried. */
#include "net/aka_keys.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/table.h"
#include "net/limits.h"

void aka_keys_add(AkaKeys *keys, const uint8_t ck[AKA_KEY_SIZE], const uint8_t ik[AKA_KEY_SIZE])
{
    Challenge challenge = {0};
    memcpy(challenge.ck_then_ik, ck, AKA_KEY_SIZE);
    memcpy(challenge.ck_then_ik + AKA_KEY_SIZE, ik, AKA_KEY_SIZE);
    /* The keys pass several hops on their way to the P-CSCF. */
    for (size_t i = 0; i < CHALLENGE_KEY_LIMIT && i < keys->count; i++)
        if (slice_equal(KEY_OF(keys->latest[i].ck_then_ik), KEY_OF(challenge.ck_then_ik)))
            return;
    if (!keys->latest)
        keys->latest = memory_zeroed(CHALLENGE_KEY_LIMIT, sizeof(challenge));
    keys->latest[keys->count++ % CHALLENGE_KEY_LIMIT] = challenge;
}

const EspKey *aka_keys_get(AkaKeys *keys, uint64_t number)
{
    if (number >= keys->count || keys->count - number > CHALLENGE_KEY_LIMIT)
        return NULL;
    Challenge *challenge = &keys->latest[number % CHALLENGE_KEY_LIMIT];
    if (!challenge->is_derived)
        esp_keys_from_aka(challenge->ck_then_ik, challenge->candidates);
    challenge->is_derived = true;
    return challenge->candidates;
}

void aka_keys_free(AkaKeys *keys)
{
    free(keys->latest);
}
