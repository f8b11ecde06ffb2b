/* What the layers of a packet have told so far. Each layer overwrites what it knows better. */
#pragma once

#include "base/wire.h"

/* A place in the trace. */
typedef struct {
    InputSummary *input;
    uint64_t frame;
    int64_t time;
    int64_t order; /* counts the records of the trace, over all its files */
} Stamp;

typedef enum {
    LOSS_SNAP_LENGTH,
    LOSS_FRAGMENT,
    LOSS_TCP_GAP,
    LOSS_SCTP_CHUNK,
    LOSS_TRACE_END,
    LOSS_SIZE_LIMIT,
    LOSS_TCP_START,
    LOSS_TLS_RECORD,
    LOSS_NO_START,
} Loss;

typedef struct {
    Stamp stamp;
    Endpoint source, destination;
    uint32_t flags; /* WIRE_* */
    uint32_t sctp_protocol;
    WireSequence sequence;
    uint32_t original_frame; /* that Wireshark exported this from, or 0 */
    uint32_t teid;
    Address tunnel_end;
    uint8_t depth;   /* of IP headers and other layers that can nest */
    uint8_t loss;    /* a Loss: the reason, if bytes are missing */
    bool open_ended; /* how many are missing is a guess */
} Route;

static inline bool route_has_port(const Route *route, uint16_t port)
{
    return route->source.port == port || route->destination.port == port;
}
