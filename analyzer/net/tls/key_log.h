/* The secrets of TLS connections, as an SSLKEYLOGFILE gives them. */
#pragma once

#include "base/table.h"
#include "net/key_text.h"
#include "net/keys.h"

enum { TLS_ID_SIZE = 32, TLS_SECRET_SIZE = 48 };

typedef enum {
    /* TLS 1.3, by the client's random; each of the server's follows the client's. */
    SECRET_EARLY,
    SECRET_CLIENT_HANDSHAKE,
    SECRET_SERVER_HANDSHAKE,
    SECRET_CLIENT_TRAFFIC,
    SECRET_SERVER_TRAFFIC,
    /* TLS 1.2 */
    SECRET_MASTER,
    SECRET_OF_SESSION, /* the master secret again, by a session's id or its ticket's digest */
} SecretKind;

typedef struct {
    uint8_t bytes[TLS_ID_SIZE];
} TlsId;

typedef struct {
    uint8_t length; /* 0 if it is not known */
    uint8_t bytes[TLS_SECRET_SIZE];
} TlsSecret;

/* A zeroed one is empty. */
struct TlsKeys {
    Table secrets;
    BadLines bad_lines;
    Arena arena;
};

/* Adds the secrets of a key log. False if it has none. */
bool tls_keys_parse(TlsKeys *keys, const char *name, Slice text, Error *error);
/* False past the limit. */
bool tls_keys_add(TlsKeys *keys, SecretKind kind, const TlsId *id, const TlsSecret *secret);
/* `keys` may be NULL. */
const TlsSecret *tls_keys_find(const TlsKeys *keys, SecretKind kind, const TlsId *id);
void tls_keys_clear(TlsKeys *keys);
