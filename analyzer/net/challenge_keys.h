/* CK and IK, which the S-CSCF hands to the P-CSCF in its 401 (TS 24.229 7.2A.1). */
#pragma once

#include "net/esp_cipher.h"
#include "net/limits.h"

typedef struct {
    uint8_t ck_then_ik[2 * AKA_KEY_SIZE];
    bool is_derived;
    EspKey candidates[AKA_CANDIDATE_COUNT];
} Challenge;

/* A zeroed one is empty. */
typedef struct {
    Challenge *latest; /* a ring of CHALLENGE_KEY_LIMIT */
    uint64_t count;    /* of all that were seen */
} ChallengeKeys;

/* Does nothing unless the message is a 401 with keys. */
void challenge_keys_learn(ChallengeKeys *keys, Slice message);
/* The AKA_CANDIDATE_COUNT keys of challenge `number`, from 0; NULL if it is too long ago. */
const EspKey *challenge_keys_get(ChallengeKeys *keys, uint64_t number);
void challenge_keys_free(ChallengeKeys *keys);
