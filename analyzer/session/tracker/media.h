/* Counts the RTP at the endpoints that the calls' SDP announces. */
#pragma once

#include "base/table.h"
#include "session/tracker/journal.h"

/* The endpoints of one call. */
typedef struct MediaWatch MediaWatch;
typedef struct Counter Counter;

typedef struct {
    JournalStore *store;
    Table counters;
    Counter **recent; /* spares most packets the table; NULL until there is RTP */
    List watches;     /* in order of last announcement */
    size_t watch_count;
    bool lost_count; /* a limit stopped the counting for some endpoint */
    /* Packets are counted many at a time, so that the cache misses for their counters overlap. */
    struct {
        Endpoint source, destination;
    } waiting[64];
    size_t waiting_count;
} MediaMonitor;

/* Watches the endpoints of the SDP in `body`, which may be multipart. `*watch` starts as NULL, and
 * both it and the call's journal must stay at their addresses. */
void media_announce(MediaMonitor *monitor, MediaWatch **watch, Journal *journal, Slice body);
/* Ends the watch, if any, and adds its counts to the journal. */
void media_settle(MediaMonitor *monitor, MediaWatch **watch);
void media_count_packet(MediaMonitor *monitor, const Endpoint *source, const Endpoint *destination);
/* Every watch must have been settled. */
void media_free(MediaMonitor *monitor);
