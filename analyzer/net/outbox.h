/* Hands messages and events to their takers in the order of the trace.
 *
 * That a message is cut shows only when its missing part has failed to come. So whoever waits for
 * bytes says so here, and what the trace shows later is held back until that wait is over. */
#pragma once

#include "base/heap.h"
#include "net/claim.h"
#include "net/route.h"

typedef struct Decoder Decoder;

/* A zeroed Wait is not waiting. */
typedef struct Wait {
    HeapItem hold, deadline;
    void (*give_up)(Decoder *decoder, struct Wait *wait);
} Wait;

typedef struct {
    const TraceSink *sink;
    Heap holds, deadlines;
    Heap parcels;
    size_t parcel_bytes;
} Outbox;

/* Starts or renews a wait, which holds back everything after the record number `order`. */
void outbox_wait(Outbox *outbox, Wait *wait, int64_t order, int64_t deadline);
void outbox_end_wait(Outbox *outbox, Wait *wait);
/* Ends and returns a wait whose deadline is not after `now`; NULL if there is none. */
Wait *outbox_take_overdue(Outbox *outbox, int64_t now);

/* `order` is the place of the record that showed it. */
void outbox_message(Outbox *outbox, const Claimant *claimant, int64_t order,
                    const WireMessage *message);
void outbox_event(Outbox *outbox, const Route *route, WireEventKind kind, const char *detail);
/* Hands over all that no wait holds back any more. */
void outbox_release(Outbox *outbox);
void outbox_free(Outbox *outbox);
