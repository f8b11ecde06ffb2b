/* Sorts the messages of a trace into calls, and hands each call over when it is closed. */
#pragma once

#include "session/tracker/closed_call.h"

typedef struct {
    void *context;
    /* Takes the call, which any thread may then read and free. The order depends on the trace
     * alone; up to SORTED_CALL_LIMIT calls come in the order in which they began. */
    void (*call)(void *context, ClosedCall *call);
    /* Follows the last call of a trace. Takes the finished inputs, which its calls point to. */
    void (*end)(void *context, InputSummary *const *inputs, size_t count);
} CallSink;

typedef struct Tracker Tracker;

/* Past the budget, in bytes, idle calls wait in a temporary file. It never changes a call. */
Tracker *tracker_new(const CallSink *sink, size_t memory_budget);
/* Makes the records of Call.core keep the bytes of their messages. */
void tracker_keep_core_bytes(Tracker *tracker);
/* Serves any number of traces, one after another. */
TraceSink tracker_sink(Tracker *tracker);
/* The last trace must have ended. */
void tracker_free(Tracker *tracker);
