/* The cipher suites of TLS: their keys and their records, all through libcrypto. */
#pragma once

#include "net/bytes.h"
#include "net/tls/key_log.h"

enum { TLS_HEADER_SIZE = 5, TLS_12 = 0x0303, TLS_13 = 0x0304 };
enum { TLS_CHANGE_CIPHER = 20, TLS_ALERT, TLS_HANDSHAKE, TLS_APPLICATION_DATA };
enum { TLS_FIRST_13_SUITE = 0x1301, TLS_LAST_13_SUITE = 0x1303, TLS_SUITE_COUNT = 8 };

typedef struct TlsSuite TlsSuite;

/* What the two hellos say. */
typedef struct {
    TlsId client_random, server_random;
    uint16_t version, suite; /* 0 before the server's hello */
    bool encrypt_then_mac;
} TlsAgreement;

/* The keys of one direction. */
typedef struct {
    const TlsSuite *suite; /* NULL if there are none */
    bool is_13, encrypt_then_mac;
    uint8_t key[32], iv[12], mac_key[48];
} RecordKeys;

/* A zeroed one is ready for use. */
typedef struct {
    struct evp_cipher_ctx_st *context;
    struct evp_cipher_st *ciphers[TLS_SUITE_COUNT];
    Buffer signed_bytes;
} TlsCrypto;

/* NULL if it is not read. */
const TlsSuite *tls_suite(uint16_t id);
RecordKeys tls12_keys(const TlsAgreement *agreement, const TlsSecret *master, bool of_server);
RecordKeys tls13_keys(uint16_t suite, const TlsSecret *secret);
/* The secret after a key update. */
TlsSecret tls13_next_secret(const TlsSecret *secret);
TlsId tls_digest(Slice bytes);

/* Decrypts a whole record into `plain`, and gives its content type; 0 if it does not verify. */
uint8_t tls_open(TlsCrypto *crypto, const RecordKeys *keys, uint64_t number, Bytes record,
                 Buffer *plain);
void tls_crypto_free(TlsCrypto *crypto);
