/* Ties calls with different Call-IDs together, on evidence: the legs of a back-to-back user agent,
 * and a call made by transfer. Tied calls are handed over together. A zeroed Ties is empty. */
#pragma once

#include "session/tracker/call_order.h"
#include "session/tracker/key_index.h"
#include "session/tracker/peek.h"

/* What one call may be tied by, and to. Each `Tie **` below starts as NULL and must stay at its
 * address until ties_close(). */
typedef struct Tie Tie;

typedef struct {
    KeyIndex index;
    List fading;  /* calls whose keys are about to go, the oldest first */
    List waiting; /* groups with a closed call, the oldest first */
    size_t waiting_size;
    uint64_t requests;
    bool lost_tie; /* a limit kept calls apart */
} Ties;

/* For an INVITE outside a dialog. `now` is the TraceClock's. Returns the Call-ID that it replaces
 * (RFC 3891), or absent. */
Slice ties_note_invite(Ties *ties, Tie **tie, const WireMessage *message, const Peek *peek,
                       int64_t now);
void ties_note_refer(Ties *ties, Tie **tie, const WireMessage *message, const Peek *peek,
                     int64_t now);
void ties_note_replaced(Ties *ties, Tie **tie, Tie **replaced, int64_t now);
/* The set-up is over, so the next call may use the same media address. */
void ties_end_set_up(Ties *ties, Tie *tie, int64_t now);
/* Passes the call on, once all that are tied to it are closed too. `closed` may be NULL. */
void ties_close(Ties *ties, Tie **tie, ClosedCall *closed, CallOrder *order);
/* Every call must be closed. */
void ties_free(Ties *ties);
