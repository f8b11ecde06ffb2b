/* Derives keys, and opens records: AEAD (RFC 5288, 7905, 8446 5.2) and CBC (RFC 5246, 7366). */
#include "net/tls/cipher.h"

#include <openssl/core_names.h>
#include <openssl/evp.h>
#include <openssl/kdf.h>

#include "base/memory.h"

enum { NONCE_SIZE = 12, TAG_SIZE = 16, BLOCK_SIZE = 16, PSEUDO_HEADER_SIZE = 13 };

struct TlsSuite {
    const char *cipher, *mac, *prf;
    uint8_t key_size, mac_size, iv_size; /* as the key block of TLS 1.2 holds them */
    uint16_t ids[14];                    /* one for each key exchange */
};

/* clang-format off */
static const TlsSuite suites[TLS_SUITE_COUNT] = {
    {"AES-128-GCM", NULL, "SHA256", 16, 0, 4,
     {0x1301, 0x9C, 0x9E, 0xA2, 0xA6, 0xA8, 0xAA, 0xAC, 0xC02B, 0xC02D, 0xC02F, 0xC031}},
    {"AES-256-GCM", NULL, "SHA384", 32, 0, 4,
     {0x1302, 0x9D, 0x9F, 0xA3, 0xA7, 0xA9, 0xAB, 0xAD, 0xC02C, 0xC02E, 0xC030, 0xC032}},
    {"ChaCha20-Poly1305", NULL, "SHA256", 32, 0, 12,
     {0x1303, 0xCCA8, 0xCCA9, 0xCCAA, 0xCCAB, 0xCCAC, 0xCCAD, 0xCCAE}},
    {"AES-128-CBC", "SHA1", "SHA256", 16, 20, 0,
     {0x2F, 0x32, 0x33, 0x34, 0x8C, 0x90, 0x94, 0xC004, 0xC009, 0xC00E, 0xC013, 0xC018, 0xC035}},
    {"AES-256-CBC", "SHA1", "SHA256", 32, 20, 0,
     {0x35, 0x38, 0x39, 0x3A, 0x8D, 0x91, 0x95, 0xC005, 0xC00A, 0xC00F, 0xC014, 0xC019, 0xC036}},
    {"AES-128-CBC", "SHA256", "SHA256", 16, 32, 0,
     {0x3C, 0x40, 0x67, 0x6C, 0xAE, 0xB2, 0xB6, 0xC023, 0xC025, 0xC027, 0xC029, 0xC037}},
    {"AES-256-CBC", "SHA256", "SHA256", 32, 32, 0, {0x3D, 0x6A, 0x6B, 0x6D}},
    {"AES-256-CBC", "SHA384", "SHA384", 32, 48, 0,
     {0xAF, 0xB3, 0xB7, 0xC024, 0xC026, 0xC028, 0xC02A, 0xC038}},
};
/* clang-format on */

const TlsSuite *tls_suite(uint16_t id)
{
    for (size_t i = 0; i < COUNT_OF(suites); i++)
        for (const uint16_t *known = suites[i].ids; *known; known++)
            if (*known == id)
                return &suites[i];
    return NULL;
}

static OSSL_PARAM octets(const char *name, const void *bytes, size_t length)
{
    return OSSL_PARAM_construct_octet_string(name, (void *)bytes, length);
}

static OSSL_PARAM digest_named(const char *name)
{
    return OSSL_PARAM_construct_utf8_string(OSSL_KDF_PARAM_DIGEST, (char *)name, 0);
}

static bool derive(const char *name, const OSSL_PARAM *parameters, uint8_t *into, size_t length)
{
    EVP_KDF *kdf = EVP_KDF_fetch(NULL, name, NULL);
    EVP_KDF_CTX *context = EVP_KDF_CTX_new(kdf);
    bool derived = context && EVP_KDF_derive(context, into, length, parameters) > 0;
    EVP_KDF_CTX_free(context);
    EVP_KDF_free(kdf);
    return derived;
}

/* RFC 5246 6.3. */
RecordKeys tls12_keys(const TlsAgreement *agreement, const TlsSecret *master, bool of_server)
{
    const TlsSuite *suite = tls_suite(agreement->suite);
    RecordKeys keys = {.encrypt_then_mac = agreement->encrypt_then_mac};
    if (!suite)
        return keys;
    const OSSL_PARAM parameters[] = {
        digest_named(suite->prf),
        octets(OSSL_KDF_PARAM_SECRET, master->bytes, master->length),
        octets(OSSL_KDF_PARAM_SEED, "key expansion", strlen("key expansion")),
        octets(OSSL_KDF_PARAM_SEED, &agreement->server_random, TLS_ID_SIZE),
        octets(OSSL_KDF_PARAM_SEED, &agreement->client_random, TLS_ID_SIZE),
        OSSL_PARAM_END};
    uint8_t block[2 * (sizeof(keys.mac_key) + sizeof(keys.key) + sizeof(keys.iv))];
    if (!derive(OSSL_KDF_NAME_TLS1_PRF, parameters, block, sizeof(block)))
        return keys;
    uint8_t *const parts[] = {keys.mac_key, keys.key, keys.iv};
    const size_t sizes[] = {suite->mac_size, suite->key_size, suite->iv_size};
    for (size_t i = 0, at = 0; i < COUNT_OF(parts); at += 2 * sizes[i++])
        memcpy(parts[i], block + at + (of_server ? sizes[i] : 0), sizes[i]);
    keys.suite = suite;
    return keys;
}

/* HKDF-Expand-Label of RFC 8446 7.1. A secret is as long as its hash. */
static bool expand(const TlsSecret *secret, const char *label, uint8_t *into, size_t length)
{
    int mode = EVP_KDF_HKDF_MODE_EXPAND_ONLY;
    const OSSL_PARAM parameters[] = {digest_named(secret->length == 32 ? "SHA256" : "SHA384"),
                                     OSSL_PARAM_construct_int(OSSL_KDF_PARAM_MODE, &mode),
                                     octets(OSSL_KDF_PARAM_KEY, secret->bytes, secret->length),
                                     octets(OSSL_KDF_PARAM_PREFIX, "tls13 ", strlen("tls13 ")),
                                     octets(OSSL_KDF_PARAM_LABEL, label, strlen(label)),
                                     OSSL_PARAM_END};
    return derive(OSSL_KDF_NAME_TLS1_3_KDF, parameters, into, length);
}

RecordKeys tls13_keys(uint16_t suite, const TlsSecret *secret)
{
    RecordKeys keys = {.suite = tls_suite(suite), .is_13 = true};
    if (keys.suite && (keys.suite->mac || !expand(secret, "key", keys.key, keys.suite->key_size) ||
                       !expand(secret, "iv", keys.iv, NONCE_SIZE)))
        keys.suite = NULL;
    return keys;
}

TlsSecret tls13_next_secret(const TlsSecret *secret)
{
    TlsSecret next = {.length = secret->length};
    expand(secret, "traffic upd", next.bytes, next.length);
    return next;
}

TlsId tls_digest(Slice bytes)
{
    TlsId digest = {0};
    EVP_Q_digest(NULL, "SHA256", NULL, bytes.data, bytes.length, digest.bytes, NULL);
    return digest;
}

static bool start_cipher(TlsCrypto *crypto, const RecordKeys *keys, const uint8_t *iv)
{
    if (!crypto->context && !(crypto->context = EVP_CIPHER_CTX_new()))
        memory_exhausted();
    EVP_CIPHER **cipher = &crypto->ciphers[keys->suite - suites];
    if (!*cipher)
        *cipher = EVP_CIPHER_fetch(NULL, keys->suite->cipher, NULL);
    return *cipher && EVP_DecryptInit_ex2(crypto->context, *cipher, keys->key, iv, NULL);
}

static bool decrypt(TlsCrypto *crypto, const uint8_t *sealed, size_t length, Buffer *plain)
{
    uint8_t *into = (uint8_t *)buffer_reserve(plain, length + BLOCK_SIZE);
    int written = 0;
    bool done = EVP_DecryptUpdate(crypto->context, into, &written, sealed, (int)length);
    buffer_commit(plain, (size_t)written);
    return done && plain->length == length;
}

/* What TLS 1.2 authenticates before the content. */
static void write_pseudo_header(uint8_t *into, uint64_t number, Bytes record, size_t length)
{
    for (size_t i = 0; i < 8; i++)
        into[i] = (uint8_t)(number >> (56 - 8 * i));
    memcpy(into + 8, record.data, 3);
    into[11] = (uint8_t)(length >> 8);
    into[12] = (uint8_t)length;
}

static bool open_aead(TlsCrypto *crypto, const RecordKeys *keys, uint64_t number, Bytes record,
                      Buffer *plain)
{
    size_t explicit_size = keys->is_13 ? 0 : NONCE_SIZE - (size_t)keys->suite->iv_size;
    Bytes sealed = bytes_skip(record, TLS_HEADER_SIZE + explicit_size);
    if (sealed.length < TAG_SIZE)
        return false;
    size_t length = sealed.length - TAG_SIZE;
    uint8_t header[PSEUDO_HEADER_SIZE];
    write_pseudo_header(header, number, record, length);
    uint8_t nonce[NONCE_SIZE];
    memcpy(nonce, keys->iv, NONCE_SIZE);
    for (size_t i = 0; i < 8; i++)
        nonce[4 + i] ^= explicit_size ? record.data[TLS_HEADER_SIZE + i] : header[i];
    uint8_t nothing[BLOCK_SIZE];
    int written = 0;
    return start_cipher(crypto, keys, nonce) &&
           EVP_DecryptUpdate(crypto->context, NULL, &written, keys->is_13 ? record.data : header,
                             keys->is_13 ? TLS_HEADER_SIZE : PSEUDO_HEADER_SIZE) &&
           decrypt(crypto, sealed.data, length, plain) &&
           EVP_CIPHER_CTX_ctrl(crypto->context, EVP_CTRL_AEAD_SET_TAG, TAG_SIZE,
                               (void *)(sealed.data + length)) > 0 &&
           EVP_DecryptFinal_ex(crypto->context, nothing, &written) > 0;
}

/* `content` ends in its MAC, and is at least that long. */
static bool has_right_mac(TlsCrypto *crypto, const RecordKeys *keys, uint64_t number, Bytes record,
                          Slice content)
{
    size_t size = keys->suite->mac_size;
    size_t length = content.length - size;
    Buffer *text = &crypto->signed_bytes;
    buffer_truncate(text, 0);
    write_pseudo_header((uint8_t *)buffer_reserve(text, PSEUDO_HEADER_SIZE), number, record,
                        length);
    buffer_commit(text, PSEUDO_HEADER_SIZE);
    buffer_add(text, slice_take(content, length));
    uint8_t mac[EVP_MAX_MD_SIZE];
    return EVP_Q_mac(NULL, "HMAC", NULL, keys->suite->mac, NULL, keys->mac_key, size,
                     (const uint8_t *)text->data, text->length, mac, sizeof(mac), NULL) &&
           memcmp(mac, content.data + length, size) == 0;
}

static bool open_cbc(TlsCrypto *crypto, const RecordKeys *keys, uint64_t number, Bytes record,
                     Buffer *plain)
{
    size_t outer_mac = keys->encrypt_then_mac ? keys->suite->mac_size : 0;
    size_t inner_mac = keys->suite->mac_size - outer_mac;
    Bytes sealed = bytes_skip(record, TLS_HEADER_SIZE);
    if (sealed.length < outer_mac + BLOCK_SIZE + BLOCK_SIZE ||
        (outer_mac && !has_right_mac(crypto, keys, number, record, bytes_text(sealed))) ||
        !start_cipher(crypto, keys, sealed.data) ||
        !EVP_CIPHER_CTX_set_padding(crypto->context, 0) ||
        !decrypt(crypto, sealed.data + BLOCK_SIZE, sealed.length - BLOCK_SIZE - outer_mac, plain))
        return false;
    size_t padding = (uint8_t)plain->data[plain->length - 1] + 1U;
    if (padding + inner_mac > plain->length)
        return false;
    buffer_truncate(plain, plain->length - padding);
    if (inner_mac && !has_right_mac(crypto, keys, number, record, buffer_slice(plain)))
        return false;
    buffer_truncate(plain, plain->length - inner_mac);
    return true;
}

uint8_t tls_open(TlsCrypto *crypto, const RecordKeys *keys, uint64_t number, Bytes record,
                 Buffer *plain)
{
    buffer_truncate(plain, 0);
    if (!keys->suite ||
        !(keys->suite->mac ? open_cbc : open_aead)(crypto, keys, number, record, plain))
        return 0;
    if (!keys->is_13)
        return record.data[0];
    /* The true type follows the content, before any zeros of padding. */
    size_t length = plain->length;
    uint8_t type = 0;
    while (length && !type)
        type = (uint8_t)plain->data[--length];
    buffer_truncate(plain, length);
    return type;
}

void tls_crypto_free(TlsCrypto *crypto)
{
    EVP_CIPHER_CTX_free(crypto->context);
    for (size_t i = 0; i < COUNT_OF(crypto->ciphers); i++)
        EVP_CIPHER_free(crypto->ciphers[i]);
    buffer_free(&crypto->signed_bytes);
}
