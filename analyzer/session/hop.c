/* Sorts the messages of a call by the party that sent or received them. */
#include "session/hop.h"

enum { LOOKBACK = 64 };

typedef struct {
    SipMessage *const *messages;
    size_t count;
    Arena *arena;
    Slice caller_tag;
    SipMessage *first_request; /* without a To tag; may be NULL */
    size_t least_depth, most_depth;
} CallMessages;

static size_t via_depth(SipMessage *message)
{
    return sip_values(message, HEADER_VIA)->count;
}

static bool is_first_request(const CallMessages *call, SipMessage *message)
{
    return call->first_request && !message->status &&
           message->method == call->first_request->method && !sip_tag(message, HEADER_TO).data;
}

/* A registration's NOTIFY and the reports of an SMS have tags of their own, so they go by their
 * Request-URI or Via. */
static bool caller_began_transaction(const CallMessages *call, SipMessage *message)
{
    SipMessage *first = call->messages[0];
    if (slice_equal(sip_header_text(message, HEADER_CALL_ID),
                    sip_header_text(first, HEADER_CALL_ID)))
        return slice_equal(sip_tag(message, HEADER_FROM), call->caller_tag) ||
               !slice_equal(sip_tag(message, HEADER_TO), call->caller_tag);
    if (message->method == METHOD_MESSAGE)
        return slice_equal(sip_first(message, HEADER_VIA)->uri.host,
                           sip_first(first, HEADER_VIA)->uri.host);
    return message->method != METHOD_NOTIFY;
}

static bool caller_sent(const CallMessages *call, SipMessage *message)
{
    return caller_began_transaction(call, message) == (message->status == 0);
}

static bool has_two_addresses(const SipMessage *message)
{
    return !address_equal(&message->wire->source.address, &message->wire->destination.address);
}

static void add(const CallMessages *call, Hop *hop, SipMessage *message, bool sent)
{
    *ARENA_APPEND(call->arena, hop->messages, hop->count) = (HopMessage){message, sent};
}

static void find_role(const CallMessages *call, Hop *hop)
{
    bool sent = false;
    bool received = false;
    for (size_t i = 0; i < hop->count; i++) {
        if (!is_first_request(call, hop->messages[i].sip) ||
            !slice_equal(sip_header_text(hop->messages[i].sip, HEADER_CALL_ID),
                         sip_header_text(call->first_request, HEADER_CALL_ID)))
            continue;
        sent |= hop->messages[i].sent;
        received |= !hop->messages[i].sent;
    }
    hop->transit = sent && received;
    hop->calls =
        sent || received ? sent : caller_sent(call, hop->messages[0].sip) == hop->messages[0].sent;
}

static void add_to_party(const CallMessages *call, Hop *hops, size_t *count, SipMessage *message,
                         bool sent)
{
    const Address *address =
        sent ? &message->wire->source.address : &message->wire->destination.address;
    size_t i = 0;
    while (i < *count && !address_equal(&hops[i].address, address))
        i++;
    if (i == PARTY_LIMIT) {
        hops[0].crowded = true;
        return;
    }
    if (i == *count)
        hops[(*count)++] = (Hop){.address = *address};
    add(call, &hops[i], message, sent);
}

/* A host that begins a call and is also called in it has two phones, as behind a NAT. */
static bool has_both_ends(const CallMessages *call, const Hop *hop)
{
    Slice branch = NO_SLICE;
    bool comes_back = false;
    for (size_t i = 0; hop->transit && i < hop->count; i++) {
        SipMessage *message = hop->messages[i].sip;
        if (!is_first_request(call, message))
            continue;
        if (hop->messages[i].sent && via_depth(message) != 1)
            return false;
        if (hop->messages[i].sent)
            branch = sip_branch(message);
        else if (!branch.data)
            return false;
        else
            comes_back = true;
    }
    return comes_back;
}

static void split_ends(const CallMessages *call, Hop *both, Hop *callee)
{
    const Hop whole = *both;
    *both = (Hop){.address = whole.address, .calls = true};
    *callee = (Hop){.address = whole.address};
    for (size_t i = 0; i < whole.count; i++) {
        HopMessage message = whole.messages[i];
        /* A proxy's own CANCEL or ACK has the caller's tags too, so the direction tells. */
        bool of_caller = caller_sent(call, message.sip) == message.sent;
        add(call, of_caller ? both : callee, message.sip, message.sent);
    }
}

static size_t split_by_address(const CallMessages *call, Hop *hops)
{
    size_t count = 0;
    for (size_t i = 0; i < call->count; i++) {
        if (has_two_addresses(call->messages[i])) {
            add_to_party(call, hops, &count, call->messages[i], true);
            add_to_party(call, hops, &count, call->messages[i], false);
        }
    }
    for (size_t i = 0; i < count; i++)
        find_role(call, &hops[i]);
    if (count > 1 && count < PARTY_LIMIT && has_both_ends(call, &hops[0]))
        split_ends(call, &hops[0], &hops[count++]);
    return count;
}

static bool same_transaction(SipMessage *a, SipMessage *b)
{
    return a->cseq == b->cseq && a->method == b->method &&
           slice_equal(sip_tag(a, HEADER_FROM), sip_tag(b, HEADER_FROM));
}

/* A party's own transactions have one Via on its hop; the other side's have the most there. */
static bool on_hop_of(const CallMessages *call, size_t index, bool caller)
{
    if (call->least_depth == call->most_depth)
        return true;
    SipMessage *message = call->messages[index];
    size_t depth = via_depth(message);
    if (caller_began_transaction(call, message) == caller)
        return depth <= (caller ? call->least_depth : 1);
    size_t end = index + LOOKBACK < call->count ? index + LOOKBACK : call->count;
    for (size_t i = index > LOOKBACK ? index - LOOKBACK : 0; i < end; i++)
        if (same_transaction(call->messages[i], message) && via_depth(call->messages[i]) > depth)
            return false;
    return true;
}

static size_t split_by_tags(const CallMessages *call, Hop *hops)
{
    for (size_t side = 0; side < 2; side++) {
        Hop *hop = &hops[side];
        *hop = (Hop){.calls = side == 0};
        for (size_t i = 0; i < call->count; i++)
            if (on_hop_of(call, i, hop->calls))
                add(call, hop, call->messages[i],
                    caller_sent(call, call->messages[i]) == hop->calls);
        for (size_t i = 0; i < hop->count && !hop->address.version; i++) {
            const WireMessage *wire = hop->messages[i].sip->wire;
            hop->address = hop->messages[i].sent ? wire->source.address : wire->destination.address;
        }
    }
    return 2;
}

static void measure_depths(CallMessages *call)
{
    for (size_t i = 0; i < call->count; i++) {
        SipMessage *message = call->messages[i];
        if (!is_first_request(call, message) || !message->headers_whole ||
            !same_transaction(message, call->first_request))
            continue;
        size_t depth = via_depth(message);
        if (!call->least_depth || depth < call->least_depth)
            call->least_depth = depth;
        if (depth > call->most_depth)
            call->most_depth = depth;
    }
}

/* A proxy's own log, with the peers' addresses, and a core on one host are split by address too. */
static bool addresses_suffice(const CallMessages *call)
{
    size_t addressed = 0;
    for (size_t i = 0; i < call->count; i++)
        addressed += has_two_addresses(call->messages[i]);
    return addressed == call->count || (addressed && call->least_depth != call->most_depth) ||
           (addressed && !(call->messages[0]->wire->flags & WIRE_FROM_LOG));
}

Hop *hops_of(SipMessage *const *messages, size_t count, Arena *arena, size_t *hop_count)
{
    CallMessages call = {messages, count, arena, sip_tag(messages[0], HEADER_FROM), NULL, 0, 0};
    for (size_t i = 0; i < count && !call.first_request; i++)
        if (!messages[i]->status && !sip_tag(messages[i], HEADER_TO).data)
            call.first_request = messages[i];
    measure_depths(&call);
    Hop *hops = arena_alloc(arena, PARTY_LIMIT * sizeof(*hops));
    *hop_count =
        addresses_suffice(&call) ? split_by_address(&call, hops) : split_by_tags(&call, hops);
    return hops;
}

static Slice stated_host(const HopMessage *message)
{
    SipMessage *sip = message->sip;
    bool own_transaction = message->sent == (sip->status == 0);
    if (own_transaction)
        return sip_first(sip, HEADER_VIA)->uri.host;
    return message->sent ? sip_first(sip, HEADER_CONTACT)->uri.host
                         : sip_request_uri(sip)->uri.host;
}

Address hop_address(const Hop *hop)
{
    Address address = hop->address;
    for (size_t i = 0; i < hop->count && i < LOOKBACK && !address.version; i++)
        address_parse(stated_host(&hop->messages[i]), &address);
    return address;
}
