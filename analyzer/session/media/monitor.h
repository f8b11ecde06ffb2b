/* Watches the ports that the calls' SDP announces, and keeps the figures of their RTP. */
#pragma once

#include "base/table.h"
#include "session/media/surroundings.h"
#include "session/tracker/journal.h"

/* The ports and flows of one call. */
typedef struct MediaWatch MediaWatch;
typedef struct OpenFlow OpenFlow;

/* Zeroed but for the store, it is ready. */
typedef struct {
    JournalStore *store;
    Table ports;
    OpenFlow **recent; /* spares most packets the table; NULL until there is RTP */
    OpenFlow *latest;  /* of the last packet; may be NULL */
    List watches;      /* in order of last announcement */
    size_t watch_count, flow_count;
    Surroundings surroundings;
    bool reached_limit; /* so that some RTP may not have been counted */
} MediaMonitor;

/* Watches the ports of the SDP in `body`. `*watch` starts as NULL, and both it and the call's
 * journal must stay at their addresses. `now` is the TraceClock's. */
void media_announce(MediaMonitor *monitor, MediaWatch **watch, Journal *journal, Slice body,
                    int64_t now);
/* Ends the watch, if any, and adds what it saw to the journal. */
void media_settle(MediaMonitor *monitor, MediaWatch **watch);
/* Every watch must have been settled. */
void media_free(MediaMonitor *monitor);
