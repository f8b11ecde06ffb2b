/* CK and IK of the authentications in a trace, which are tried on ESP of an unknown SPI. */
#pragma once

#include "net/esp_cipher.h"

typedef struct {
    uint8_t ck_then_ik[2 * AKA_KEY_SIZE];
    bool is_derived;
    EspKey candidates[AKA_CANDIDATE_COUNT];
} Challenge;

/* A zeroed one is empty. */
typedef struct {
    Challenge *latest; /* a ring of CHALLENGE_KEY_LIMIT */
    uint64_t count;    /* of all that were seen */
} AkaKeys;

void aka_keys_add(AkaKeys *keys, const uint8_t ck[AKA_KEY_SIZE], const uint8_t ik[AKA_KEY_SIZE]);
/* The AKA_CANDIDATE_COUNT keys of challenge `number`, from 0; NULL if it is too long ago. */
const EspKey *aka_keys_get(AkaKeys *keys, uint64_t number);
void aka_keys_free(AkaKeys *keys);
