/* The recent events of a trace, by pair of hosts. A zeroed EventLog is empty. */
#pragma once

#include "base/table.h"
#include "session/call.h"

typedef struct {
    Table pairs;
    List all_pairs;
    size_t count;
    uint64_t added, searches;
    int64_t complete_from; /* events before this were dropped for room */
} EventLog;

/* `now` is the TraceClock's. */
void event_log_add(EventLog *log, const WireEvent *event, int64_t now);
/* Gives the call the events between its hosts in this time. False if a limit left some out. */
bool event_log_attach(EventLog *log, Call *call, int64_t from, int64_t until);
void event_log_free(EventLog *log);
