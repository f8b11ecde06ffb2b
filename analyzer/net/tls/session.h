/* One TLS connection: turns the records of each direction into plain text. */
#pragma once

#include "net/tls/handshake.h"

/* What the connections of a trace share. A zeroed one has no secrets. */
typedef struct {
    const TlsKeys *given; /* may be NULL */
    TlsKeys learned;      /* from the capture file, and of the sessions that may be resumed */
    TlsCrypto crypto;
    uint64_t bytes, guesses; /* of all records, and at the numbers of records */
    bool was_seen;
} Tls;

/* The keys that a direction uses, in their order. TLS 1.2 has only the first and the last. */
typedef enum { EPOCH_CLEAR, EPOCH_EARLY, EPOCH_HANDSHAKE, EPOCH_TRAFFIC } Epoch;

typedef struct {
    HandshakeReader reader;
    Epoch epoch;
    TlsSecret secret; /* TLS 1.3 */
    RecordKeys keys;
    uint32_t keyed_hello; /* TLS 1.2: the count of hellos when the keys were made */
    uint64_t number;      /* of the next record */
    size_t slack;         /* how many records may have been lost since */
    size_t failures;      /* since then too */
    bool is_protected;    /* TLS 1.2: the cipher has been changed */
} TlsDirection;

/* A zeroed one has seen nothing. */
typedef struct {
    Handshake handshake;
    TlsDirection directions[2];
    bool has_opened; /* any record */
} TlsSession;

typedef enum {
    TLS_NO_DATA, /* a record of the protocol itself */
    TLS_DATA,
    TLS_UNVERIFIED,
    /* Why the connection cannot be read: */
    TLS_NO_HELLO,
    TLS_NO_KEY,
    TLS_WRONG_KEY,
    TLS_UNSUPPORTED,
} TlsOutcome;

typedef struct {
    TlsOutcome outcome;
    bool is_opened;
    bool follows_loss; /* its number shows that records were lost which may have held data */
} TlsReading;

/* Takes a whole record; data is left in `plain`. */
TlsReading tls_read_record(Tls *tls, TlsSession *session, TlsDirection *direction, Bytes record,
                           Buffer *plain);
/* Up to so many bytes of the direction are missing. */
void tls_note_gap(TlsDirection *direction, size_t length);
void tls_free(Tls *tls);
