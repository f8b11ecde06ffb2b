/* The messages that one party of a call sent and received. */
#pragma once

#include "sip/message.h"

typedef struct {
    SipMessage *sip;
    bool sent;
} HopMessage;

typedef struct {
    Address address; /* version 0 if the trace does not give it */
    bool calls;      /* it sent the first request */
    bool transit;    /* it passed the first request on, so it is a proxy */
    bool crowded;    /* set on the first: the call has more parties than the limit */
    HopMessage *messages;
    size_t count;
} Hop;

enum { PARTY_LIMIT = 64 };

/* Parties are told apart by address where the trace has two; else by tags and Via depth. The first
 * party is always the one that sent or received the first message. */
Hop *hops_of(SipMessage *const *messages, size_t count, Arena *arena, size_t *hop_count);
/* The party's address: from the packets, or else as it states it in Via or Contact. */
Address hop_address(const Hop *hop);
