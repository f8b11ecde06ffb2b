/* The way of a call through the network: its nodes, the hops of its first request, and the time
 * that each took. */
#pragma once

#include "base/wire.h"

typedef struct {
    const char *address; /* RFC 5952 form; "" if a log hides it */
    uint16_t port;       /* 0 unless nodes share the host */
    const char *role;    /* "UE", "P-CSCF", "far end", ...; NULL if the trace does not show it */
    Slice server;        /* its Server or User-Agent; absent if it gave none */
} PathNode;

/* The first request on its way from one node to the next. */
typedef struct {
    uint32_t from, to; /* into CallPath.nodes */
    uint64_t frame;
    Slice call_id;
    const char **changes; /* what `from` changed: "removed EVS and AMR-WB" */
    size_t change_count;
    unsigned status; /* of the final response; 0 if there was none */
    int64_t held;    /* nanoseconds for which `from` kept the request, or TIME_UNKNOWN */
    int64_t waited;  /* until the first response above 100, or TIME_UNKNOWN */
} PathHop;

/* An arrow of the ladder. Copies and repeats are left out. */
typedef struct {
    uint32_t from, to; /* into CallPath.nodes */
    uint64_t frame;
    int64_t time;    /* or TIME_UNKNOWN */
    Slice method;    /* for a response, that of its request */
    unsigned status; /* 0 for a request */
    Slice text;      /* not saved */
} PathMessage;

/* A part of the set-up, as the UE saw it. */
typedef struct {
    const char *name; /* "routing", "preconditions", "alerting", "ringing" */
    int64_t duration; /* nanoseconds */
} PathPhase;

struct CallPath {
    PathNode *nodes; /* in the order of the ladder's columns: the caller first */
    size_t node_count;
    PathHop *hops;
    size_t hop_count;
    /* None if there are no other hops: Result.messages is then the whole ladder. */
    PathMessage *messages;
    size_t message_count;
    PathPhase *phases;
    size_t phase_count;
    bool partial; /* a limit left hops or messages out */
};
