/* Gives each node a column, and each message its two columns. */
#include "diagnose/path/ladder.h"

enum { REPEAT_LOOKBACK = 64 };

static uint32_t add_node(Arrows *arrows, Node node, Arena *arena)
{
    arrows->over_limit |= arrows->node_count == NODE_LIMIT;
    if (arrows->node_count < NODE_LIMIT)
        *ARENA_APPEND(arena, arrows->nodes, arrows->node_count) = node;
    return (uint32_t)arrows->node_count - 1;
}

/* A P-CSCF takes requests at several ports. */
static bool is_same_node(const Node *a, const Node *b)
{
    return address_equal(&a->endpoint.address, &b->endpoint.address) &&
           (a->endpoint.port == b->endpoint.port ||
            (a->role && b->role && strcmp(a->role, "P-CSCF") == 0 &&
             strcmp(b->role, a->role) == 0));
}

/* A request may pass a node twice. Two phones at one address are two nodes. */
static uint32_t column_of(Arrows *arrows, Node node, bool is_ue, Arena *arena)
{
    for (uint32_t i = 0; !is_ue && node.endpoint.address.version && i < arrows->node_count; i++) {
        Node *known = &arrows->nodes[i];
        if (!is_same_node(known, &node))
            continue;
        known->role = known->role ? known->role : node.role;
        known->server = known->server.data ? known->server : node.server;
        return i;
    }
    return add_node(arrows, node, arena);
}

static void add_hop(const Diagnosis *diag, const Relays *relays, size_t index, Arrows *arrows)
{
    const Relay *relay = relays->items[index];
    Arrow *hop = &arrows->hops[index];
    size_t parent = 0;
    while (parent < index && relays->items[parent] != relay->parent)
        parent++;
    hop->sip = relay->request;
    if (parent < index && address_equal(&relay->parent->request->wire->destination.address,
                                        &relay->request->wire->source.address))
        hop->from = arrows->hops[parent].to;
    else
        hop->from = column_of(arrows, node_sending(diag->leg, relays, relay), false, diag->arena);
    hop->to = column_of(arrows, node_receiving(diag->leg, relays, relay), relay_to_ue(relay),
                        diag->arena);
}

/* 2 for the same endpoint, 1 for the same host, and far less for another. */
static int likeness(const Endpoint *a, const Endpoint *b)
{
    return !address_equal(&a->address, &b->address) ? -4 : 1 + (a->port == b->port);
}

static int depth_of(SipMessage *message)
{
    return (int)sip_values(message, HEADER_VIA)->count;
}

/* How well a message fits a hop of the first request, going the same way or back. */
static int fit(const Relays *relays, const Relay *relay, SipMessage *sip, bool back)
{
    const WireMessage *hop = relay->request->wire;
    int score = likeness(&sip->wire->source, back ? &hop->destination : &hop->source) +
                likeness(&sip->wire->destination, back ? &hop->source : &hop->destination);
    if (score < 0)
        return 0;
    bool of_caller = slice_equal(sip_tag(sip, HEADER_FROM), sip_tag(relay->request, HEADER_FROM));
    bool right_way = (of_caller == (sip->status == 0)) != back;
    /* The callee's requests gather their Vias in the opposite order. */
    int depth = of_caller ? depth_of(relay->request)
                          : depth_of(relays->items[relays->count - 1]->request) + 1 -
                                depth_of(relay->request);
    return 4 * score + 2 * right_way + (depth_of(sip) == depth);
}

static Arrow place(const Diagnosis *diag, const Relays *relays, Arrows *arrows,
                   const Parties *parties, SipMessage *sip)
{
    Arrow arrow = {.sip = sip};
    int best = 0;
    for (size_t i = 0; i < 2 * relays->count; i++) {
        const Arrow *hop = &arrows->hops[i / 2];
        bool back = i % 2;
        const Relay *relay = relays->items[i / 2];
        int score = relay->parties == parties ? fit(relays, relay, sip, back) : 0;
        if (score > best) {
            best = score;
            arrow = (Arrow){sip, back ? hop->to : hop->from, back ? hop->from : hop->to};
        }
    }
    if (best)
        return arrow;
    /* It passes by a node that did not record the route, or belongs to an earlier attempt. */
    arrow.from = column_of(arrows, (Node){.endpoint.address = sip->wire->source.address}, false,
                           diag->arena);
    arrow.to = column_of(arrows, (Node){.endpoint.address = sip->wire->destination.address}, false,
                         diag->arena);
    return arrow;
}

static bool is_repeat(const Arrows *arrows, const WireMessage *wire)
{
    for (size_t back = 1; back <= arrows->count && back <= REPEAT_LOOKBACK; back++) {
        const WireMessage *earlier = arrows->items[arrows->count - back].sip->wire;
        if (slice_equal(earlier->text, wire->text) &&
            address_equal(&earlier->destination.address, &wire->destination.address))
            return true;
    }
    return false;
}

/* The messages of one Call-ID that are still to be placed. */
typedef struct {
    const Parties *parties;
    size_t next;
} Source;

static Source *earliest(Source *sources, size_t count)
{
    Source *found = NULL;
    const WireMessage *first = NULL;
    for (Source *source = sources; source < sources + count; source++) {
        if (source->next == source->parties->message_count)
            continue;
        const WireMessage *wire = source->parties->messages[source->next]->wire;
        if (!first || wire->time < first->time ||
            (wire->time == first->time && wire->frame < first->frame)) {
            found = source;
            first = wire;
        }
    }
    return found;
}

static void add_messages(const Diagnosis *diag, const Relays *relays, Arrows *arrows)
{
    Source sources[RELAY_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < relays->count; i++) {
        size_t known = 0;
        while (known < count && sources[known].parties != relays->items[i]->parties)
            known++;
        if (known == count)
            sources[count++] = (Source){relays->items[i]->parties, 0};
    }
    for (Source *source; (source = earliest(sources, count));) {
        SipMessage *sip = source->parties->messages[source->next++];
        if (is_repeat(arrows, sip->wire))
            continue;
        if (arrows->count == ARROW_LIMIT) {
            arrows->over_limit = true;
            return;
        }
        Arrow arrow = place(diag, relays, arrows, source->parties, sip);
        *ARENA_APPEND(diag->arena, arrows->items, arrows->count) = arrow;
    }
}

Arrows arrows_of(const Diagnosis *diag, const Relays *relays, bool all)
{
    Arrows arrows = {.hops = ARENA_NEW(diag->arena, Arrow, relays->count)};
    for (size_t i = 0; i < relays->count; i++)
        add_hop(diag, relays, i, &arrows);
    if (all)
        add_messages(diag, relays, &arrows);
    return arrows;
}
