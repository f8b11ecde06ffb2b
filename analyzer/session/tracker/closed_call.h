/* A call that owns all that it points to, except the inputs. */
#pragma once

#include "session/call.h"
#include "session/tracker/journal.h"

/* What the journal of a call holds. */
enum {
    RECORD_MESSAGE,
    RECORD_FLOW,         /* a MediaFlow */
    RECORD_SIGHT,        /* a MediaSight */
    RECORD_REGISTRATION, /* a Registration, whose messages follow it */
    RECORD_REQUEST,
    RECORD_CHALLENGE,
    RECORD_ACCEPT,
};

typedef struct {
    Call call;
    Records records;
    uint64_t serial; /* counts the calls as they begin */
    ListLink link;   /* for whoever holds the call */
} ClosedCall;

/* Takes the records. The caller adds the events, on the heap, and how the call ended.
 * NULL if they hold no message. */
ClosedCall *closed_call_new(Records records);
void closed_call_free(ClosedCall *closed);
