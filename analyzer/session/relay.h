/* Follows one request of a leg over every hop of the trace: through proxies by their Via, and
 * through back-to-back user agents into the calls that are tied to this one. */
#pragma once

#include "session/leg.h"

enum { RELAY_LIMIT = 128 };

/* The request on one hop. */
typedef struct Relay {
    SipMessage *request;
    const Parties *parties;     /* of its Call-ID */
    const struct Relay *parent; /* what its sender passed on; NULL where the request began */
    /* Its first 100, its first response above that, and its first final one; each may be NULL. */
    SipMessage *trying, *progress, *final;
    size_t child_count;
    bool final_lost; /* an ACK shows a final response that the trace lacks */
    bool after_gap;  /* nodes that the trace does not show may lie between it and its parent */
} Relay;

typedef struct {
    const Relay **items; /* where it began comes first, and each branch follows its parent */
    size_t count;
    const Relay *own; /* on the leg's hop */
    bool over_limit;
} Relays;

Relays relays_of(const Leg *leg, const LegMessage *request, Arena *arena);
/* The hop on which the final response of this one first appears. */
const Relay *relays_origin_of_final(const Relays *relays, const Relay *relay);
/* Whether the trace lacks a final response from behind this hop, which may have been passed on. */
bool relays_lost_final_behind(const Relays *relays, const Relay *relay);
/* The last hop of the branch behind this one that was tried last. */
const Relay *relays_last_hop(const Relays *relays, const Relay *relay);

static inline bool relay_from_ue(const Relay *relay)
{
    return parties_ue_has(relay->parties, relay->request, true);
}

static inline bool relay_to_ue(const Relay *relay)
{
    return parties_ue_has(relay->parties, relay->request, false);
}

/* Whether its sender began a request of its own for it, as a back-to-back user agent does. */
static inline bool relay_begins_anew(const Relay *relay)
{
    return relay->parent && relay->parent->parties != relay->parties;
}

/* Nanoseconds from one to the other, or TIME_UNKNOWN. Negative if the clocks differ. */
static inline int64_t sip_delay(const SipMessage *from, const SipMessage *to)
{
    bool dated = from->wire->time != TIME_UNKNOWN && to->wire->time != TIME_UNKNOWN;
    return dated ? to->wire->time - from->wire->time : TIME_UNKNOWN;
}
