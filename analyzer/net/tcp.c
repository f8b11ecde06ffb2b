/* Finds the connection of each segment, and notices when its ports are used anew. */
#include "net/tcp.h"

#include <stdlib.h>

#include "base/memory.h"
#include "net/hunt.h"
#include "net/layers.h"
#include "net/limits.h"
#include "net/tcp_flow.h"
#include "net/tls/channel.h"

enum { TCP_HEADER_SIZE = 20, FIN = 0x01, SYN = 0x02, RST = 0x04, ACK = 0x10, URG = 0x20 };

typedef struct Connection Connection;

typedef struct {
    Flow flow;
    Connection *connection;
    uint64_t fingerprint; /* of the latest segment that started a message */
    uint32_t fingerprint_at;
    bool is_made_up;
} Side;

struct Connection {
    TableEntry entry;
    ListLink link;
    Endpoint ends[2]; /* the lower one first */
    Side sides[2];    /* what each end sends */
    size_t size;      /* as counted in the total */
    ConnectionState state;
    bool was_reset;
};

static Flow *peer_of(Side *side)
{
    Side *sides = side->connection->sides;
    return &sides[side == &sides[0]].flow;
}

/* Gives up whatever the side has waited for until `now`, and registers what it waits for next. */
static void review(Decoder *decoder, Side *side, int64_t now)
{
    int64_t order = 0;
    int64_t deadline = 0;
    while (flow_is_waiting(&side->flow, &order, &deadline)) {
        if (deadline > now) {
            outbox_wait(&decoder->outbox, &side->flow.wait, order, deadline);
            return;
        }
        flow_give_up(decoder, &side->flow, framer_carries_sought(&peer_of(side)->framer));
    }
    outbox_end_wait(&decoder->outbox, &side->flow.wait);
}

static void unlist(Tcp *tcp, Connection *connection)
{
    list_remove(&tcp->lists[connection->state], &connection->link);
    tcp->counts[connection->state]--;
    tcp->bytes -= connection->size;
}

static void recount(Tcp *tcp, Connection *connection)
{
    const Flow *one = &connection->sides[0].flow;
    const Flow *other = &connection->sides[1].flow;
    unlist(tcp, connection);
    connection->size = flow_size(one) + flow_size(other);
    if (one->wait.hold.place || other->wait.hold.place)
        connection->state = CONNECTION_BUSY;
    else if (tls_channel_decrypts(&one->framer) && !(one->closed && other->closed))
        connection->state = CONNECTION_DECRYPTED;
    else
        connection->state = CONNECTION_IDLE;
    list_append(&tcp->lists[connection->state], &connection->link);
    tcp->counts[connection->state]++;
    tcp->bytes += connection->size;
}

static void give_up(Decoder *decoder, Wait *wait)
{
    Side *side = CONTAINER_OF(wait, Side, flow.wait);
    /* One step at a time, so that the waits of other flows take their turn in between. */
    flow_give_up(decoder, &side->flow, framer_carries_sought(&peer_of(side)->framer));
    review(decoder, side, INT64_MIN);
    recount(&decoder->tcp, side->connection);
}

static void reset_side(Connection *connection, size_t index)
{
    Side *side = &connection->sides[index];
    framer_free(&side->flow.framer);
    *side = (Side){.flow.wait.give_up = give_up, .connection = connection};
    side->flow.framer.peer = &connection->sides[!index].flow.framer;
    side->flow.framer.route.source = connection->ends[index];
    side->flow.framer.route.destination = connection->ends[!index];
}

/* The ports now belong to another connection. */
static void restart(Decoder *decoder, Side *side)
{
    review(decoder, side, INT64_MAX);
    reset_side(side->connection, side != side->connection->sides);
    side->connection->was_reset = false;
}

static void restart_both(Decoder *decoder, Side *side)
{
    restart(decoder, side);
    restart(decoder, CONTAINER_OF(peer_of(side), Side, flow));
}

static Connection *oldest_in(const Tcp *tcp, ConnectionState state)
{
    return CONTAINER_OF(tcp->lists[state].first, Connection, link);
}

static void forget(Tcp *tcp, Connection *connection)
{
    unlist(tcp, connection);
    table_remove(&tcp->connections, &connection->entry);
    framer_free(&connection->sides[0].flow.framer);
    framer_free(&connection->sides[1].flow.framer);
    free(connection);
}

static void keep_within_limits(Decoder *decoder, const Route *route)
{
    Tcp *tcp = &decoder->tcp;
    while (tcp->counts[CONNECTION_BUSY] > BUSY_CONNECTION_LIMIT || tcp->bytes > TCP_BYTES_LIMIT) {
        Connection *oldest = oldest_in(tcp, CONNECTION_BUSY);
        uint64_t messages = route->stamp.input->sip_messages;
        bool was_anchored = oldest->sides[0].flow.anchored || oldest->sides[1].flow.anchored;
        review(decoder, &oldest->sides[0], INT64_MAX);
        review(decoder, &oldest->sides[1], INT64_MAX);
        recount(tcp, oldest);
        if (was_anchored && messages != route->stamp.input->sip_messages)
            input_warn(route->stamp.input, route->stamp.frame,
                       "unfinished TCP streams passed the limit of %d or of %d MiB; the oldest "
                       "was given up",
                       BUSY_CONNECTION_LIMIT, TCP_BYTES_LIMIT / MIB);
    }
    /* An idle connection that is forgotten loses nothing: it is picked up in mid-stream. */
    while (tcp->counts[CONNECTION_IDLE] > IDLE_CONNECTION_LIMIT)
        forget(tcp, oldest_in(tcp, CONNECTION_IDLE));
    while (tcp->counts[CONNECTION_DECRYPTED] > TLS_CONNECTION_LIMIT) {
        forget(tcp, oldest_in(tcp, CONNECTION_DECRYPTED));
        input_incomplete(route->stamp.input, route->stamp.frame,
                         "open TLS connections passed the limit of %d; the one silent for longest "
                         "is no longer decrypted",
                         TLS_CONNECTION_LIMIT);
    }
}

static Side *sender_of(Tcp *tcp, const Route *route)
{
    size_t index = memcmp(&route->source, &route->destination, sizeof(Endpoint)) > 0;
    Endpoint ends[2];
    ends[index] = route->source;
    ends[!index] = route->destination;
    TableEntry *entry = table_find(&tcp->connections, KEY_OF(ends));
    if (entry)
        return &CONTAINER_OF(entry, Connection, entry)->sides[index];
    Connection *connection = memory_zeroed(1, sizeof(*connection));
    memcpy(connection->ends, ends, sizeof(ends));
    reset_side(connection, 0);
    reset_side(connection, 1);
    table_insert(&tcp->connections, &connection->entry, KEY_OF(connection->ends));
    list_append(&tcp->lists[CONNECTION_IDLE], &connection->link);
    tcp->counts[CONNECTION_IDLE]++;
    return &connection->sides[index];
}

static void conclude(Decoder *decoder, const Route *route, Connection *connection)
{
    review(decoder, &connection->sides[0], INT64_MIN);
    review(decoder, &connection->sides[1], INT64_MIN);
    recount(&decoder->tcp, connection);
    keep_within_limits(decoder, route);
}

static void note_reset(Decoder *decoder, const Route *route, Side *side)
{
    const Flow *own = &side->flow;
    const Flow *peer = peer_of(side);
    bool is_sought = framer_carries_sought(&own->framer) || framer_carries_sought(&peer->framer) ||
                     route_may_be_sought(decoder, route, decoder->claimants.sought->tls_port);
    bool refused = peer->saw_syn && !own->seen && peer->next == peer->first;
    if ((is_sought || refused) && !side->connection->was_reset)
        outbox_event(&decoder->outbox, route, EVENT_TCP_RESET,
                     refused ? "connection refused" : "connection reset");
    /* Copies follow, but a refused SYN may be sent, and refused, again. */
    side->connection->was_reset = !refused;
}

static void note_syn(Decoder *decoder, Side *side, uint32_t first, bool answers)
{
    Flow *flow = &side->flow;
    /* Once data has flowed, a SYN is a copy from another link only if it comes soon. */
    bool is_over =
        flow->anchored && flow->next != flow->first &&
        (flow->closed || side->connection->was_reset || decoder->clock - flow->began > SETTLE_WAIT);
    if (flow->saw_syn && flow->first == first && !is_over)
        return;
    /* On another link, or out of order, the SYN may come after the first data. */
    bool is_late = flow->seen && !flow->saw_syn && flow->sent - first <= MIB && !is_over;
    if (is_late && flow->anchored)
        return;
    if (!is_late && flow->seen)
        (answers ? restart : restart_both)(decoder, side);
    flow_open(decoder, flow, first);
}

/* Converters of modem logs put each message in a TCP header of their own making. It shows when both
 * ends are one, or when two different messages start at the same sequence number. */
static bool is_made_up(const Framing *framing, Side *side, const Route *route, uint32_t sequence,
                       Bytes payload)
{
    side->is_made_up |= endpoint_equal(&route->source, &route->destination);
    if (side->is_made_up || side->flow.saw_syn || payload.length < FINGERPRINT_SIZE ||
        framing->starts(bytes_text(payload), AT_BOUNDARY) != START_YES)
        return side->is_made_up;
    uint64_t fingerprint = table_hash(slice_take(bytes_text(payload), FINGERPRINT_SIZE));
    side->is_made_up =
        side->fingerprint && side->fingerprint_at == sequence && side->fingerprint != fingerprint;
    side->fingerprint = fingerprint;
    side->fingerprint_at = sequence;
    return side->is_made_up;
}

static void add_segment(Decoder *decoder, Route *route, uint32_t sequence, uint32_t acknowledged,
                        uint8_t flags, Bytes payload)
{
    Side *side = sender_of(&decoder->tcp, route);
    Flow *peer = peer_of(side);
    route->sequence.peer_run = 0;
    if (is_made_up(decoder->claimants.sought->claimant->framing, side, route, sequence, payload)) {
        route->flags |= WIRE_EXPORTED;
        flow_add(decoder, &side->flow, route, side->flow.sent, payload);
    } else if (flags & RST) {
        note_reset(decoder, route, side);
    } else {
        if (flags & SYN)
            note_syn(decoder, side, ++sequence, flags & ACK);
        else if (flow_is_foreign(&side->flow, sequence))
            restart(decoder, side);
        else if (flow_is_contradicted(decoder, &side->flow, sequence, payload))
            restart_both(decoder, side);
        if (flags & ACK && !CONTAINER_OF(peer, Side, flow)->is_made_up) {
            flow_acknowledge(decoder, peer, route, acknowledged);
            if (!(route->flags & WIRE_EXPORTED))
                route->sequence.peer_run = flow_run_until(peer, acknowledged);
        }
        flow_add(decoder, &side->flow, route, sequence, payload);
        side->flow.closed |= flags & FIN;
    }
    conclude(decoder, route, side->connection);
}

void tcp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    const uint8_t *at = bytes.data;
    size_t header_size = bytes.length >= TCP_HEADER_SIZE ? (size_t)(at[12] >> 4) * 4 : 0;
    if (header_size < TCP_HEADER_SIZE)
        return;
    route->source.port = be16(at);
    route->destination.port = be16(at + 2);
    add_segment(decoder, route, be32(at + 4), be32(at + 8), at[13], bytes_skip(bytes, header_size));
}

void tcp_add_segment(Decoder *decoder, Route *route, uint32_t sequence, uint32_t acknowledged,
                     Bytes payload)
{
    add_segment(decoder, route, sequence, acknowledged, ACK, payload);
}

void tcp_append(Decoder *decoder, Route *route, Bytes bytes)
{
    Side *side = sender_of(&decoder->tcp, route);
    Framer *framer = &side->flow.framer;
    Slice unfinished = buffer_slice(&framer->pending);
    if (!side->flow.seen)
        flow_open(decoder, &side->flow, 0);
    if (slice_starts(bytes_text(bytes), unfinished)) {
        bytes = bytes_skip(bytes, unfinished.length);
    } else if (starts_any_message(&decoder->claimants, bytes_text(bytes))) {
        framer->route.loss = LOSS_TCP_GAP;
        framer_break(decoder, framer, END_LOST, 0);
    }
    flow_add(decoder, &side->flow, route, side->flow.sent, bytes);
    conclude(decoder, route, side->connection);
}

bool tcp_recognise(Bytes bytes)
{
    if (bytes.length < TCP_HEADER_SIZE)
        return false;
    const uint8_t *at = bytes.data;
    size_t header_size = (size_t)(at[12] >> 4) * 4;
    return header_size >= TCP_HEADER_SIZE && header_size <= bytes_sent(bytes) &&
           (at[12] & 0x0E) == 0 && at[13] & (SYN | RST | ACK) && !(at[13] & URG) &&
           be16(at + 18) == 0;
}

void tcp_free(Tcp *tcp)
{
    for (ConnectionState state = 0; state < CONNECTION_STATE_COUNT; state++)
        while (tcp->counts[state])
            forget(tcp, oldest_in(tcp, state));
    table_free(&tcp->connections);
}
