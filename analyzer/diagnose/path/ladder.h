/* The nodes of a call, and its messages between them, over all its Call-IDs. */
#pragma once

#include "diagnose/path/node.h"

enum { NODE_LIMIT = 64, ARROW_LIMIT = 1000 };

typedef struct {
    SipMessage *sip;
    uint32_t from, to; /* into Arrows.nodes */
} Arrow;

typedef struct {
    Node *nodes; /* the caller first */
    size_t node_count;
    Arrow *hops;  /* one for each relay */
    Arrow *items; /* by time, without repeats */
    size_t count;
    bool over_limit;
} Arrows;

/* Without `all`, only the nodes and hops. */
Arrows arrows_of(const Diagnosis *diag, const Relays *relays, bool all);
