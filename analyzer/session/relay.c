/* Collects the requests of one method, and finds for each the one that its sender passed on. */
#include "session/relay.h"

/* How many messages before a request, and behind it, are searched. */
enum { LOOKBACK = 256, LOOKAHEAD = 2048 };

typedef struct {
    const LegMessage *anchor;
    Arena *arena;
    Relay *items;
    size_t count;
    bool over_limit;
} Candidates;

static size_t via_depth(SipMessage *message)
{
    return sip_values(message, HEADER_VIA)->count;
}

static bool same_host(const Endpoint *a, const Endpoint *b)
{
    return address_equal(&a->address, &b->address);
}

static bool same_transaction(SipMessage *a, SipMessage *b)
{
    return a->cseq == b->cseq && a->method == b->method &&
           slice_equal_nocase(sip_branch(a), sip_branch(b));
}

/* A repeat, or the same packet before and behind a NAT. */
static bool is_same_request(SipMessage *a, SipMessage *b)
{
    if (!same_transaction(a, b) || via_depth(a) != via_depth(b))
        return false;
    bool source = same_host(&a->wire->source, &b->wire->source);
    bool destination = same_host(&a->wire->destination, &b->wire->destination);
    return (source && destination) ||
           ((source || destination) && slice_equal(a->wire->text, b->wire->text));
}

static bool answers(SipMessage *response, SipMessage *request)
{
    return response->status && same_transaction(response, request) &&
           (same_host(&response->wire->destination, &request->wire->source) ||
            same_host(&response->wire->source, &request->wire->destination));
}

static void note_response(Relay *relay, SipMessage *response)
{
    if (response->status == 100 && !relay->trying)
        relay->trying = response;
    if (response->status > 100 && !relay->progress)
        relay->progress = response;
    if (response->status >= 200 && !relay->final)
        relay->final = response;
}

static bool acknowledges(const SipMessage *ack, const SipMessage *invite)
{
    return ack->method == METHOD_ACK && invite->method == METHOD_INVITE &&
           ack->cseq == invite->cseq && same_host(&ack->wire->source, &invite->wire->source) &&
           same_host(&ack->wire->destination, &invite->wire->destination);
}

static void find_responses(Relay *relay, size_t at)
{
    const Parties *parties = relay->parties;
    size_t end = parties->message_count - at > LOOKAHEAD ? at + LOOKAHEAD : parties->message_count;
    for (size_t i = at > LOOKBACK ? at - LOOKBACK : 0; i < end && !relay->final; i++) {
        if (answers(parties->messages[i], relay->request))
            note_response(relay, parties->messages[i]);
        relay->final_lost |= acknowledges(parties->messages[i], relay->request);
    }
    relay->final_lost &= !relay->final;
}

/* The leg has linked these already, whatever is wrong in them. */
static void take_responses(Relay *relay, const LegMessage *request)
{
    const LegMessage *response = request->last_response;
    for (; response; response = response->previous_response)
        *(response->sip->status == 100 ? &relay->trying : &relay->progress) = response->sip;
    relay->final = request->final ? request->final->sip : NULL;
}

static bool is_candidate(const Candidates *all, const Parties *parties, SipMessage *message)
{
    SipMessage *anchor = all->anchor->sip;
    if (message->status || message->method != anchor->method || message == anchor ||
        !sip_tag(message, HEADER_TO).data != !sip_tag(anchor, HEADER_TO).data)
        return false;
    for (size_t i = 0; i < all->count; i++)
        if (all->items[i].parties == parties && is_same_request(all->items[i].request, message))
            return false;
    return true;
}

static void collect(Candidates *all, const Parties *parties, size_t first)
{
    for (size_t i = first; i < parties->message_count && i - first < LOOKAHEAD; i++) {
        if (!is_candidate(all, parties, parties->messages[i]))
            continue;
        all->over_limit |= all->count == RELAY_LIMIT;
        if (all->over_limit)
            return;
        Relay *relay = ARENA_APPEND(all->arena, all->items, all->count);
        *relay = (Relay){.request = parties->messages[i], .parties = parties};
        find_responses(relay, i);
    }
}

static bool may_be_parent(const Relay *parent, const Relay *relay)
{
    for (; parent; parent = parent->parent)
        if (parent == relay)
            return false;
    return true;
}

static Relay *find_by_via(const Candidates *all, const Relay *relay)
{
    SipValues *vias = sip_values(relay->request, HEADER_VIA);
    for (size_t depth = 1; depth < vias->count; depth++) {
        Slice branch = sip_entry(relay->request, &vias->items[depth])->label;
        for (size_t i = 0; branch.length && i < all->count; i++) {
            Relay *other = &all->items[i];
            if (slice_equal_nocase(branch, sip_branch(other->request)) &&
                via_depth(other->request) == vias->count - depth && may_be_parent(other, relay))
                return other;
        }
    }
    return NULL;
}

static bool is_before(const SipMessage *a, const SipMessage *b)
{
    int64_t delay = sip_delay(a, b);
    return delay != TIME_UNKNOWN && delay ? delay > 0 : a->wire->frame < b->wire->frame;
}

/* A request that was dealt with is not passed on later, but a server may answer a call first. */
static bool was_open(const Relay *parent, const Relay *relay)
{
    if (!parent->final || !is_before(parent->final, relay->request))
        return true;
    bool anew = parent->parties != relay->parties;
    SipMethod method = relay->request->method;
    if (!sip_is_success(parent->final) ||
        (!anew && method != METHOD_CANCEL && method != METHOD_BYE))
        return false;
    return method == METHOD_INVITE || sip_delay(parent->final, relay->request) <= SKEW_TIME;
}

static bool leads_to(const Relay *parent, const Relay *relay)
{
    const WireMessage *in = parent->request->wire;
    const WireMessage *out = relay->request->wire;
    if (!in->destination.address.version || !same_host(&in->destination, &out->source))
        return false;
    return !same_host(&out->source, &out->destination) || in->destination.port == out->source.port;
}

/* Both ends may hang up at once. */
static bool crosses(const Relay *a, const Relay *b)
{
    if (!sip_tag(a->request, HEADER_TO).data)
        return false;
    if (a->parties == b->parties)
        return !slice_equal(sip_tag(a->request, HEADER_FROM), sip_tag(b->request, HEADER_FROM));
    return same_host(&a->request->wire->source, &b->request->wire->destination) && relay_from_ue(a);
}

/* With `anywhere`, the node has two addresses, or the hops between were not captured. */
static Relay *find_by_node(const Candidates *all, const Relay *relay, bool anywhere)
{
    Relay *found = NULL;
    Relay *later = NULL;
    for (size_t i = 0; i < all->count; i++) {
        Relay *other = &all->items[i];
        if (!(anywhere ? other->parties != relay->parties : leads_to(other, relay)) ||
            !may_be_parent(other, relay) || !was_open(other, relay) || relay_to_ue(other) ||
            crosses(other, relay))
            continue;
        int64_t lead = sip_delay(relay->request, other->request);
        if (is_before(other->request, relay->request))
            found = !found || is_before(found->request, other->request) ? other : found;
        else if (!anywhere && !later && lead != TIME_UNKNOWN && lead <= SKEW_TIME)
            later = other;
    }
    return found ? found : later;
}

/* The surer ways go first for all, so that a guess cannot take their place. */
static void find_parents(Candidates *all)
{
    for (int way = 0; way < 3; way++) {
        for (size_t i = 0; i < all->count; i++) {
            Relay *relay = &all->items[i];
            if (relay->parent || (way && relay_from_ue(relay)))
                continue;
            Relay *parent = way ? find_by_node(all, relay, way == 2) : find_by_via(all, relay);
            relay->parent = parent;
            if (!parent)
                continue;
            parent->child_count++;
            relay->after_gap =
                way == 2 || (!way && via_depth(relay->request) > via_depth(parent->request) + 1);
        }
    }
}

/* The earliest branch behind `parent` that is not listed yet. */
static const Relay *next_branch(const Candidates *all, const Relay *parent, const bool *listed)
{
    const Relay *next = NULL;
    for (size_t i = 0; i < all->count; i++)
        if (!listed[i] && all->items[i].parent == parent &&
            (!next || is_before(all->items[i].request, next->request)))
            next = &all->items[i];
    return next;
}

static void list_tree(const Candidates *all, Relays *relays)
{
    bool listed[RELAY_LIMIT] = {false};
    const Relay *relay = relays->own;
    while (relay->parent)
        relay = relay->parent;
    while (relay) {
        if (!listed[relay - all->items])
            relays->items[relays->count++] = relay;
        listed[relay - all->items] = true;
        const Relay *branch = next_branch(all, relay, listed);
        relay = branch ? branch : relay->parent;
    }
}

static size_t search_start(const Parties *parties, const SipMessage *anchor)
{
    size_t at = 0;
    while (at < parties->message_count && is_before(parties->messages[at], anchor))
        at++;
    return at > LOOKBACK ? at - LOOKBACK : 0;
}

Relays relays_of(const Leg *leg, const LegMessage *request, Arena *arena)
{
    Candidates all = {.anchor = request, .arena = arena};
    Relay *own = ARENA_APPEND(arena, all.items, all.count);
    *own = (Relay){.request = request->sip, .parties = leg->parties};
    take_responses(own, request);
    collect(&all, leg->parties, search_start(leg->parties, request->sip));
    for (size_t i = 0; i < leg->call->tied_count; i++) {
        const Call *tied = leg->call->tied[i];
        if (tied != leg->call && tied->request == leg->call->request)
            collect(&all, leg_tied(leg, i), search_start(leg_tied(leg, i), request->sip));
    }
    if (all.count > 1)
        find_parents(&all);
    Relays relays = {.items = ARENA_NEW(arena, const Relay *, all.count),
                     .own = all.items,
                     .over_limit = all.over_limit};
    list_tree(&all, &relays);
    return relays;
}

static bool came_in_time(const Relay *branch, const SipMessage *final, int64_t slack)
{
    int64_t delay = sip_delay(final, branch->final);
    return is_before(branch->final, final) || (delay != TIME_UNKNOWN && delay <= slack);
}

/* A node passes on the response of one branch, or changes that of the last when all have ended. */
static const Relay *source_of_final(const Relays *relays, const Relay *relay)
{
    const Relay *same = NULL;
    const Relay *last = NULL;
    bool all_ended = true;
    for (size_t i = 0; i < relays->count; i++) {
        const Relay *branch = relays->items[i];
        if (branch->parent != relay)
            continue;
        /* Behind a response that the capture lost, the trail goes on. */
        while (branch->final_lost && branch->child_count == 1)
            branch = relays->items[++i];
        last = branch;
        all_ended &= branch->final && came_in_time(branch, relay->final, 0);
        if (branch->final && branch->final->status == relay->final->status &&
            came_in_time(branch, relay->final, SKEW_TIME) &&
            (!same ||
             slice_equal(sip_tag(branch->final, HEADER_TO), sip_tag(relay->final, HEADER_TO))))
            same = branch;
    }
    if (same || !last || !all_ended)
        return same;
    /* A 487 follows from the node's own CANCEL. */
    return last->final->status >= 300 && last->final->status != 487 && relay->final->status >= 300
               ? last
               : NULL;
}

const Relay *relays_origin_of_final(const Relays *relays, const Relay *relay)
{
    for (const Relay *source; relay->final && (source = source_of_final(relays, relay));)
        relay = source;
    return relay;
}

bool relays_lost_final_behind(const Relays *relays, const Relay *relay)
{
    for (size_t i = 0; i < relays->count; i++)
        if (relays->items[i]->parent == relay && relays->items[i]->final_lost)
            return true;
    return false;
}

const Relay *relays_last_hop(const Relays *relays, const Relay *relay)
{
    for (size_t i = relays->count; i-- > 0 && relay->child_count;) {
        if (relays->items[i]->parent == relay) {
            relay = relays->items[i];
            i = relays->count;
        }
    }
    return relay;
}
