/* The parsed messages of one Call-ID, its parties, and which of them are UEs. */
#pragma once

#include "session/call.h"
#include "session/ue_evidence.h"

typedef struct {
    const Call *call;
    SipMessage **messages; /* on every hop, in trace order, without immediate copies */
    size_t message_count;
    const Hop *hops;
    size_t count;
    UeEvidence evidence[PARTY_LIMIT];
    bool has_ue;
} Parties;

/* No timer repeats a message this soon (T1 is 500 ms or more), so it is the same packet again. */
#define COPY_WINDOW (200 * MILLISECOND)

/* `declared_ue` (version 0 for none) is taken for a UE without further evidence. */
const Parties *parties_of(const Call *call, const Address *declared_ue, SipParser *parser);
/* Whether a UE sent this request, or else received it. */
bool parties_ue_has(const Parties *parties, const SipMessage *request, bool sent);
