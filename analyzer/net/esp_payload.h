/* Finds the payload in the plain text of an ESP packet (RFC 4303 section 2).
 *
 * Nothing in a packet says how long its integrity value is, or whether a key is the right one. The
 * trailer and the header of the payload do, by making sense together, as in RFC 5879. */
#pragma once

#include "net/bytes.h"
#include "net/claim.h"

typedef struct {
    uint8_t protocol;
    Bytes bytes;
    bool open_ended;
} EspPayload;

typedef struct {
    const SoughtProtocol *sought;
    bool is_cut;     /* the capture lacks the end of the packet */
    bool open_ended; /* and does not show how much of it */
    bool lenient;    /* also accept payloads, such as ICMP, that random bytes resemble at times */
} EspSearch;

bool esp_find_payload(Bytes plain, EspSearch search, EspPayload *payload);
