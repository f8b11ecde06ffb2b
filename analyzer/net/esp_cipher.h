/* The ciphers of ESP, through libcrypto, which is first touched when a key is used. */
#pragma once

#include "base/buffer.h"
#include "net/bytes.h"

typedef enum {
    CIPHER_NULL, /* also GMAC, which only authenticates */
    CIPHER_AES_CBC,
    CIPHER_3DES_CBC,
    CIPHER_AES_GCM,
    CIPHER_AES_CTR,
    CIPHER_UNSUPPORTED,
} Cipher;

enum { ESP_KEY_SIZE_LIMIT = 36, AKA_KEY_SIZE = 16 };

typedef struct {
    uint8_t cipher;
    uint8_t length; /* with the four bytes of salt that GCM and CTR append */
    uint8_t bytes[ESP_KEY_SIZE_LIMIT];
} EspKey;

/* A zeroed one is ready for use. */
typedef struct {
    struct evp_cipher_ctx_st *context;
    struct evp_cipher_st *ciphers[CIPHER_UNSUPPORTED][3]; /* by the size of the key */
} Decrypter;

/* The lengths that a cipher's key may have, in words; NULL if this key has one of them. */
const char *esp_key_misfit(const EspKey *key);
/* Decrypts what follows an ESP header, as far as it was captured, into `plain`. The result is as
 * long as what was sent after the IV: the integrity value stays at its end, garbled or missing. */
bool esp_decrypt(Decrypter *decrypter, const EspKey *key, Bytes sealed, Buffer *plain,
                 Bytes *result);
void decrypter_free(Decrypter *decrypter);

enum { AKA_CANDIDATE_COUNT = 6 };
/* The keys that TS 33.203 annex I makes of CK and IK, one for each cipher that may be agreed. */
void esp_keys_from_aka(const uint8_t ck_then_ik[2 * AKA_KEY_SIZE],
                       EspKey keys[AKA_CANDIDATE_COUNT]);
