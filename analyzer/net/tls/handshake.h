/* Reads what decryption needs of a TLS handshake: the two hellos, and the names of a session. */
#pragma once

#include "net/claim.h"
#include "net/tls/cipher.h"

/* What one end has sent. A zeroed one has sent nothing. */
typedef struct {
    Buffer unfinished;
    size_t to_skip; /* of a message that is of no interest */
    bool is_server;
} HandshakeReader;

/* The latest handshake of a connection. A name is all zeros if there is none. */
typedef struct {
    TlsAgreement agreement;
    TlsId session_id; /* in the server's hello */
    TlsId offered_ticket, issued_ticket;
    uint32_t client_hellos;
} Handshake;

/* Whether the bytes start with the record of a hello. */
StartMatch tls_starts_hello(Slice bytes);
/* Takes the content of a handshake record. */
void handshake_read(Handshake *handshake, HandshakeReader *reader, Slice content);
/* Forgets an unfinished message, and frees the reader's memory. */
void handshake_reader_reset(HandshakeReader *reader);
