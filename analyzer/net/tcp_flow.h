/* One direction of a TCP connection: puts segments in order, drops copies, and finds the gaps. */
#pragma once

#include "base/list.h"
#include "net/bytes.h"
#include "net/framer.h"

/* A zeroed Flow has seen nothing. */
typedef struct {
    Framer framer;
    Wait wait;
    List early; /* segments that wait for earlier ones, by sequence number */
    size_t early_count, early_bytes;

    uint32_t first;        /* the sequence number at which reading began */
    uint32_t next;         /* the first byte not yet in the stream */
    uint32_t sent;         /* the end of what is known to have been sent */
    uint32_t acknowledged; /* by the peer */
    uint32_t reported;     /* a gap that ends here or earlier has had its warning */
    uint32_t flags;        /* WIRE_*, of all copies so far */
    Stamp proof;           /* the packet that showed `sent` */
    int64_t since;         /* the clock when the flow last moved, or the proof came */
    int64_t began;         /* the clock when reading began */
    uint8_t loss;          /* why the next gap is there */
    bool seen, anchored, saw_syn, has_acknowledged, closed, had_gap;
} Flow;

void flow_open(Decoder *decoder, Flow *flow, uint32_t first);
/* Whether a segment is too far away to belong to this flow. */
bool flow_is_foreign(const Flow *flow, uint32_t sequence);
/* Whether a segment lies where the flow has been, and starts another message than was there. */
bool flow_is_contradicted(const Decoder *decoder, const Flow *flow, uint32_t sequence,
                          Bytes payload);
/* The run of the flow if it holds all that the peer acknowledges; else 0. */
uint32_t flow_run_until(const Flow *flow, uint32_t acknowledged);
void flow_add(Decoder *decoder, Flow *flow, const Route *route, uint32_t sequence, Bytes payload);
/* `route` is that of the peer's packet. */
void flow_acknowledge(Decoder *decoder, Flow *flow, const Route *route, uint32_t sequence);

/* False if the flow waits for nothing. Else gives the first record that it may still deliver. */
bool flow_is_waiting(const Flow *flow, int64_t *order, int64_t *deadline);
/* Ends what the flow is waiting for now; it may then wait for something else. */
void flow_give_up(Decoder *decoder, Flow *flow, bool peer_carries_sought);

static inline size_t flow_size(const Flow *flow)
{
    return flow->early_bytes + framer_size(&flow->framer);
}
