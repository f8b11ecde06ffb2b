/* Counts the exchanges that have no result, and tells each input of its own. They are counted
 * here, because an input belongs to its reader until the trace ends. A zeroed list is empty. */
#pragma once

#include "diagnose/path/services.h"

typedef struct OtherRequest OtherRequest;

typedef struct {
    OtherRequest *items;
    size_t count, capacity;
} OtherRequests;

void other_requests_add(OtherRequests *others, const Standalone *exchange);
/* A refusal becomes a warning, and all else a note. Keep-alives are never a warning. */
void other_requests_tell(OtherRequests *others, InputSummary *input);
void other_requests_free(OtherRequests *others);
