/* The recent responses that told a phone to wait or to register anew, and what it did next.
 * Only `store` needs setting. */
#pragma once

#include "session/call.h"
#include "session/tracker/journal.h"
#include "session/tracker/key_index.h"
#include "session/tracker/peek.h"

typedef struct {
    JournalStore *store;
    KeyIndex index;
    List all; /* the oldest first */
    size_t count;
    bool lost_some; /* to the limit */
} Refusals;

/* Sees every message. `serial` is that of its call, and `now` the TraceClock's. */
void refusals_note(Refusals *refusals, const WireMessage *message, const Peek *peek,
                   uint64_t serial, int64_t now);
/* Adds to a new call's journal the last refusal that the sender of its first request got. */
void refusals_attach(Refusals *refusals, const WireMessage *request, const Peek *peek,
                     Journal *journal);
/* What followed the last refusal in that call. */
Aftermath refusals_aftermath(const Refusals *refusals, uint64_t serial);
void refusals_clear(Refusals *refusals);
