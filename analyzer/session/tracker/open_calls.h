/* The calls in progress, by their keys and by the time for which each may stay silent. */
#pragma once

#include "session/call.h"
#include "session/media/monitor.h"
#include "session/tracker/journal.h"
#include "session/tracker/lifecycle.h"
#include "session/tracker/ties.h"
#include "session/tracker/trace_clock.h"

/* All that stays in memory of an idle call, so it is small. Its key is a seeded 64-bit hash of the
 * Call-ID: with the most calls open, one new call in 10^13 would meet another's. */
typedef struct {
    TableEntry entry;
    uint64_t key;
    ListLink link; /* in the queue of its Wait */
    Journal journal;
    MediaWatch *media;
    IndexKey *aliases; /* the Call-IDs of its subscriptions to the reg event, or of SMS reports */
    Tie *tie;
    uint64_t serial;
    int64_t began, last_heard;
    uint32_t message_count, size;
    uint32_t registrant[2]; /* hashes of the users in From and To of its first REGISTER */
    Lifecycle lifecycle;
} OpenCall;

/* The first four members need setting. */
typedef struct {
    JournalStore *store;
    const TraceClock *clock;
    /* Must take the call's journal, media and tie, before the call is freed. */
    void (*on_close)(void *context, OpenCall *call, CallEnd end);
    void *context;

    Table table;
    KeyIndex aliases;
    List queues[WAIT_KINDS]; /* each in order of last message */
    uint64_t last_serial;
    int64_t next_expiry; /* no call expires before this */
} OpenCalls;

/* By its own key, or by an alias. */
OpenCall *open_calls_find(const OpenCalls *calls, uint64_t key);
/* At the limit, it closes another and warns at this message. */
OpenCall *open_calls_add(OpenCalls *calls, uint64_t key, const WireMessage *message);
/* Starts its silence anew. */
void open_calls_touch(OpenCalls *calls, OpenCall *call);
/* Likewise, and follows its lifecycle. */
void open_calls_note(OpenCalls *calls, OpenCall *call, const WireMessage *message,
                     const Peek *peek);
void open_calls_close(OpenCalls *calls, OpenCall *call, CallEnd end);
void open_calls_close_expired(OpenCalls *calls);
/* At the end of the trace, in the order in which they began. It frees the tables too. */
void open_calls_close_all(OpenCalls *calls);
