/* Gathers the closed calls of a trace into a session for each phone. Only test cases need that
 * much, since it holds calls until the trace ends or a limit is reached. */
#pragma once

#include "session/session.h"
#include "session/tracker/closed_call.h"

/* Takes the session, which any thread may then read and free. The order depends on the trace
 * alone: that in which the phones' first calls were added. */
typedef void (*SessionHandler)(void *context, Session *session);

typedef struct SessionCollector SessionCollector;

/* `declared_ue` is as for call_legs(). */
SessionCollector *session_collector_new(SessionHandler handler, void *context,
                                        const Address *declared_ue);
/* Takes the call. One without a UE belongs to no session. */
void session_collector_add(SessionCollector *collector, ClosedCall *closed);
/* Hands over the rest at the end of a trace; the collector then serves the next. Returns whether a
 * limit split a session, for which SESSION_LIMIT_WARNING is the text. */
bool session_collector_flush(SessionCollector *collector);
void session_collector_free(SessionCollector *collector);
void session_free(Session *session);

#define SESSION_LIMIT_WARNING                                                                      \
    "the limit of 64 MiB of calls that wait for the end of the trace, or of 1024 calls of one "    \
    "phone, was reached: a test case that spans the cut is not judged whole"
