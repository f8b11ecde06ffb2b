/* Hashes the start and the whole of each message. */
#include "net/fingerprints.h"

#include "base/table.h"

enum { LONGER_SIZE = 480 }; /* still within the smallest usual segment */

static uint32_t hash_of(Slice text, size_t length)
{
    return (uint32_t)table_hash(slice_take(text, length));
}

/* A repeat may start within the first word, and the rest of PRACK is a method too. */
static Slice after_first_word(Slice text)
{
    slice_next_word(&text);
    return text;
}

void fingerprints_add(Fingerprints *prints, Slice message)
{
    message = after_first_word(message);
    prints->latest[prints->count++ % FINGERPRINT_COUNT] =
        (Fingerprint){hash_of(message, FINGERPRINT_SIZE), hash_of(message, LONGER_SIZE),
                      hash_of(message, message.length), (uint32_t)message.length};
}

bool fingerprints_match(const Fingerprints *prints, Slice segment)
{
    segment = after_first_word(segment);
    if (segment.length < FINGERPRINT_SIZE)
        return true;
    for (size_t i = 0; i < FINGERPRINT_COUNT && i < prints->count; i++) {
        const Fingerprint *print = &prints->latest[i];
        bool is_same = false;
        if (segment.length >= print->length)
            is_same = hash_of(segment, print->length) == print->whole;
        else if (segment.length >= LONGER_SIZE)
            is_same = hash_of(segment, LONGER_SIZE) == print->longer_start;
        else
            is_same = hash_of(segment, FINGERPRINT_SIZE) == print->start;
        if (is_same)
            return true;
    }
    return false;
}
