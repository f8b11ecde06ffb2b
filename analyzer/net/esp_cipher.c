/* Decrypts ESP, and derives its keys from CK and IK. */
#include "net/esp_cipher.h"

#include <openssl/evp.h>
#include <openssl/hmac.h>

#include "base/memory.h"

enum { SALT_SIZE = 4, AES_BLOCK_SIZE = 16 };

/* GCM encrypts in counter mode from block 2 (RFC 4106), and CTR from block 1 (RFC 3686). No
 * integrity value is verified, so that a packet that was cut can still be read. */
static const struct {
    const char *names[3]; /* for keys of 16, 24 and 32 bytes */
    size_t iv_size, block_size, salt_size;
    uint8_t first_counter;
    const char *lengths;
} ciphers[] = {
    [CIPHER_AES_CBC] = {{"AES-128-CBC", "AES-192-CBC", "AES-256-CBC"},
                        16,
                        16,
                        0,
                        0,
                        "an AES-CBC key has 16, 24 or 32 bytes"},
    [CIPHER_3DES_CBC] = {{NULL, "DES-EDE3-CBC", NULL}, 8, 8, 0, 0, "a 3DES key has 24 bytes"},
    [CIPHER_AES_GCM] = {{"AES-128-CTR", "AES-192-CTR", "AES-256-CTR"},
                        8,
                        1,
                        SALT_SIZE,
                        2,
                        "an AES-GCM key has 20, 28 or 36 bytes with its salt"},
    [CIPHER_AES_CTR] = {{"AES-128-CTR", "AES-192-CTR", "AES-256-CTR"},
                        8,
                        1,
                        SALT_SIZE,
                        1,
                        "an AES-CTR key has 20, 28 or 36 bytes with its nonce"},
};

static bool needs_key(const EspKey *key)
{
    return key->cipher != CIPHER_NULL && key->cipher != CIPHER_UNSUPPORTED;
}

/* The index into `names`, or -1. */
static int size_class(const EspKey *key)
{
    for (size_t i = 0; i < 3; i++)
        if (key->length == 16 + 8 * i + ciphers[key->cipher].salt_size &&
            ciphers[key->cipher].names[i])
            return (int)i;
    return -1;
}

const char *esp_key_misfit(const EspKey *key)
{
    return needs_key(key) && size_class(key) < 0 ? ciphers[key->cipher].lengths : NULL;
}

static bool start_cipher(Decrypter *decrypter, const EspKey *key, const uint8_t *packet_iv)
{
    int size = size_class(key);
    if (size < 0)
        return false;
    if (!decrypter->context && !(decrypter->context = EVP_CIPHER_CTX_new()))
        memory_exhausted();
    EVP_CIPHER **cipher = &decrypter->ciphers[key->cipher][size];
    if (!*cipher)
        *cipher = EVP_CIPHER_fetch(NULL, ciphers[key->cipher].names[size], NULL);
    size_t salt_size = ciphers[key->cipher].salt_size;
    uint8_t iv[AES_BLOCK_SIZE] = {[AES_BLOCK_SIZE - 1] = ciphers[key->cipher].first_counter};
    memcpy(iv, key->bytes + key->length - salt_size, salt_size);
    memcpy(iv + salt_size, packet_iv, ciphers[key->cipher].iv_size);
    return *cipher && EVP_DecryptInit_ex2(decrypter->context, *cipher, key->bytes, iv, NULL) &&
           EVP_CIPHER_CTX_set_padding(decrypter->context, 0);
}

bool esp_decrypt(Decrypter *decrypter, const EspKey *key, Bytes sealed, Buffer *plain,
                 Bytes *result)
{
    if (!needs_key(key) || sealed.length <= ciphers[key->cipher].iv_size ||
        !start_cipher(decrypter, key, sealed.data))
        return false;
    sealed = bytes_skip(sealed, ciphers[key->cipher].iv_size);
    size_t length = sealed.length - sealed.length % ciphers[key->cipher].block_size;
    uint8_t *into = (uint8_t *)buffer_reserve(plain, length + AES_BLOCK_SIZE);
    int written = 0;
    if (!EVP_DecryptUpdate(decrypter->context, into, &written, sealed.data, (int)length))
        return false;
    *result = bytes_at(into, (size_t)written, bytes_sent(sealed) - (size_t)written);
    return true;
}

void decrypter_free(Decrypter *decrypter)
{
    EVP_CIPHER_CTX_free(decrypter->context);
    for (size_t cipher = 0; cipher < COUNT_OF(decrypter->ciphers); cipher++)
        for (size_t size = 0; size < 3; size++)
            EVP_CIPHER_free(decrypter->ciphers[cipher][size]);
}

void esp_keys_from_aka(const uint8_t ck_then_ik[2 * AKA_KEY_SIZE], EspKey keys[AKA_CANDIDATE_COUNT])
{
    EspKey key = {.cipher = CIPHER_AES_CBC, .length = AKA_KEY_SIZE};
    memcpy(key.bytes, ck_then_ik, AKA_KEY_SIZE);
    keys[0] = key;

    key.cipher = CIPHER_3DES_CBC;
    key.length = AKA_KEY_SIZE + 8;
    memcpy(key.bytes + AKA_KEY_SIZE, ck_then_ik, 8);
    keys[1] = key;

    /* The derivation of TS 33.220 B.2: a function code, a label and the label's length. */
    static const char input[] = "\x59"
                                "AES_GCM_SALT"
                                "\0\x0C";
    uint8_t hash[32] = {0};
    HMAC(EVP_sha256(), ck_then_ik, 2 * AKA_KEY_SIZE, (const uint8_t *)input, sizeof(input) - 1,
         hash, NULL);
    key.cipher = CIPHER_AES_GCM;
    key.length = AKA_KEY_SIZE + SALT_SIZE;
    memcpy(key.bytes + AKA_KEY_SIZE, hash + sizeof(hash) - SALT_SIZE, SALT_SIZE);
    /* With aes-gcm-us, the salt's two lowest bits differ from one association to the next. */
    for (uint8_t bits = 0; bits < 4; bits++) {
        keys[2 + bits] = key;
        keys[2 + bits].bytes[key.length - 1] ^= bits;
    }
}
