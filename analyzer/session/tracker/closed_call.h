/* A call that owns all that it points to, except the inputs. */
#pragma once

#include "session/call.h"
#include "session/tracker/journal.h"

/* What the journal of a call holds. */
enum {
    RECORD_MESSAGE,
    RECORD_FLOW,         /* a MediaFlow */
    RECORD_VISIBILITY,   /* a MediaVisibility */
    RECORD_REGISTRATION, /* a Registration, whose messages follow it */
    RECORD_REQUEST,
    RECORD_CHALLENGE,
    RECORD_ACCEPT,
    RECORD_REFUSAL,
};

typedef struct TiedCalls TiedCalls;

typedef struct {
    Call call;
    Records records;
    _Atomic uint32_t further_holders;
    TiedCalls *tied; /* may be NULL */
    uint64_t serial; /* counts the calls as they begin */
    ListLink link;   /* for whoever holds the call */
} ClosedCall;

/* Takes the records. The caller adds the events, on the heap, and how the call ended.
 * NULL if they hold no message. */
ClosedCall *closed_call_new(Records records);
/* Makes each call point to the others. Each is still freed by itself, on any thread. */
void closed_calls_tie(ClosedCall **calls, size_t count);
/* Of its messages. Unlike the size of its records, this does not depend on what was on disk. */
size_t closed_call_size(const ClosedCall *closed);
/* Returns it for a further holder, who frees it too. */
ClosedCall *closed_call_hold(ClosedCall *closed);
void closed_call_free(ClosedCall *closed);
