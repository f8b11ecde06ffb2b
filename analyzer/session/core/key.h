/* The things by which messages are tied, as seeded 64-bit hashes. */
#pragma once

#include "base/address.h"

typedef enum {
    /* These lead a message to its context. */
    KEY_TRANSACTION,
    KEY_SESSION,
    KEY_CONTROL_TUNNEL,
    KEY_RADIO_CONTEXT,
    KEY_CORE_CONTEXT,
    /* These lead a call to contexts. */
    KEY_ADDRESS,
    KEY_PREFIX,
    KEY_UPLINK,
    KEY_DOWNLINK,
    KEY_USER,
    KEY_PUBLIC_IDENTITY,
    KEY_CALLED,
    KEY_HOST,
    KEY_LOCAL_MEDIA,
    KEY_REMOTE_MEDIA, /* with the local port, or 0 */
    KEY_EITHER_MEDIA, /* the remote end of a flow description, which some stacks swap */
} KeyKind;

typedef struct {
    uint64_t hash;
    KeyKind kind;
} CoreKey;

/* Either address may be NULL. */
CoreKey core_key(KeyKind kind, const Address *first, const Address *second, uint64_t number);
CoreKey core_text_key(KeyKind kind, Slice text, uint64_t number);
/* Of a URI, a private identity or a bare number, however it is written. */
CoreKey core_identity_key(KeyKind kind, Slice identity);
/* Of a host name, or of the digits of a number. */
CoreKey core_host_key(Slice host);
/* Of the /64 that holds an IPv6 address. */
CoreKey core_prefix_key(const Address *address);
CoreKey core_media_key(KeyKind kind, const Endpoint *endpoint, uint16_t other_port);
