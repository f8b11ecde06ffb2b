/* The columns of a ladder: a node each. */
#pragma once

#include "base/arena.h"
#include "base/buffer.h"
#include "result/path.h"
#include "result/result.h"

typedef struct {
    const char *role;    /* "UE", "P-CSCF"; "" if the trace does not show it */
    const char *address; /* with a port if nodes share the host; "" if the trace hides it */
} Column;

typedef struct {
    Column *items; /* two or more */
    size_t count;
    uint32_t ue, peer; /* the ends of the hop that Result.messages took */
} Columns;

/* With one hop the UE is on the left; with more, the columns are the nodes of the path. */
Columns columns_of(const Result *result, Arena *arena);
/* The two ends: "UE" and "Network", or "Caller" and "Callee" where no UE was found. */
const char *ladder_party(const Result *result, Party party);
/* Appends "192.0.2.5" or "[2001:db8::1]:6060". */
void node_address(Buffer *out, const PathNode *node);
