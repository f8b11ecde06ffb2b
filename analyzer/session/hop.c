#include "session/hop.h"

enum { LOOKBACK = 64 };

typedef struct {
    SipMessage *const *messages;
    size_t count;
    Arena *arena;
    Slice caller_tag;
    SipMessage *first_request; /* without a To tag; may be NULL */
    size_t least_depth, most_depth;
} Trace;

static size_t via_depth(SipMessage *message)
{
    return sip_values(message, HEADER_VIA)->count;
}

static bool is_first_request(const Trace *trace, SipMessage *message)
{
    return trace->first_request && !message->status &&
           message->method == trace->first_request->method && !sip_tag(message, HEADER_TO).data;
}

/* A registration's NOTIFY and the reports of an SMS have tags of their own, so they go by their
 * Request-URI or Via. */
static bool caller_began_transaction(const Trace *trace, SipMessage *message)
{
    SipMessage *first = trace->messages[0];
    if (slice_equal(sip_header_text(message, HEADER_CALL_ID),
                    sip_header_text(first, HEADER_CALL_ID)))
        return slice_equal(sip_tag(message, HEADER_FROM), trace->caller_tag) ||
               !slice_equal(sip_tag(message, HEADER_TO), trace->caller_tag);
    if (message->method == METHOD_MESSAGE)
        return slice_equal(sip_first(message, HEADER_VIA)->uri.host,
                           sip_first(first, HEADER_VIA)->uri.host);
    return message->method != METHOD_NOTIFY;
}

static bool caller_sent(const Trace *trace, SipMessage *message)
{
    return caller_began_transaction(trace, message) == (message->status == 0);
}

static bool has_two_addresses(const SipMessage *message)
{
    return !address_equal(&message->wire->source.address, &message->wire->destination.address);
}

static void add(const Trace *trace, Hop *hop, SipMessage *message, bool sent)
{
    *ARENA_APPEND(trace->arena, hop->messages, hop->count) = (HopMessage){message, sent};
}

static void find_role(const Trace *trace, Hop *hop)
{
    bool sent = false;
    bool received = false;
    for (size_t i = 0; i < hop->count; i++) {
        if (!is_first_request(trace, hop->messages[i].sip) ||
            !slice_equal(sip_header_text(hop->messages[i].sip, HEADER_CALL_ID),
                         sip_header_text(trace->first_request, HEADER_CALL_ID)))
            continue;
        sent |= hop->messages[i].sent;
        received |= !hop->messages[i].sent;
    }
    hop->transit = sent && received;
    hop->calls =
        sent || received ? sent : caller_sent(trace, hop->messages[0].sip) == hop->messages[0].sent;
}

static void add_to_party(const Trace *trace, Hop *hops, size_t *count, SipMessage *message,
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
    add(trace, &hops[i], message, sent);
}

static size_t split_by_address(const Trace *trace, Hop *hops)
{
    size_t count = 0;
    for (size_t i = 0; i < trace->count; i++) {
        if (has_two_addresses(trace->messages[i])) {
            add_to_party(trace, hops, &count, trace->messages[i], true);
            add_to_party(trace, hops, &count, trace->messages[i], false);
        }
    }
    for (size_t i = 0; i < count; i++)
        find_role(trace, &hops[i]);
    return count;
}

static bool same_transaction(SipMessage *a, SipMessage *b)
{
    return a->cseq == b->cseq && a->method == b->method &&
           slice_equal(sip_tag(a, HEADER_FROM), sip_tag(b, HEADER_FROM));
}

/* A party's own transactions have one Via on its hop; the other side's have the most there. */
static bool on_hop_of(const Trace *trace, size_t index, bool caller)
{
    if (trace->least_depth == trace->most_depth)
        return true;
    SipMessage *message = trace->messages[index];
    size_t depth = via_depth(message);
    if (caller_began_transaction(trace, message) == caller)
        return depth <= (caller ? trace->least_depth : 1);
    size_t end = index + LOOKBACK < trace->count ? index + LOOKBACK : trace->count;
    for (size_t i = index > LOOKBACK ? index - LOOKBACK : 0; i < end; i++)
        if (same_transaction(trace->messages[i], message) && via_depth(trace->messages[i]) > depth)
            return false;
    return true;
}

static size_t split_by_tags(const Trace *trace, Hop *hops)
{
    for (size_t side = 0; side < 2; side++) {
        Hop *hop = &hops[side];
        *hop = (Hop){.calls = side == 0};
        for (size_t i = 0; i < trace->count; i++)
            if (on_hop_of(trace, i, hop->calls))
                add(trace, hop, trace->messages[i],
                    caller_sent(trace, trace->messages[i]) == hop->calls);
        for (size_t i = 0; i < hop->count && !hop->address.version; i++) {
            const WireMessage *wire = hop->messages[i].sip->wire;
            hop->address = hop->messages[i].sent ? wire->source.address : wire->destination.address;
        }
    }
    return 2;
}

static void measure_depths(Trace *trace)
{
    for (size_t i = 0; i < trace->count; i++) {
        SipMessage *message = trace->messages[i];
        if (!is_first_request(trace, message) || !message->headers_whole ||
            !same_transaction(message, trace->first_request))
            continue;
        size_t depth = via_depth(message);
        if (!trace->least_depth || depth < trace->least_depth)
            trace->least_depth = depth;
        if (depth > trace->most_depth)
            trace->most_depth = depth;
    }
}

/* A proxy's own log, with the peers' addresses, and a core on one host are split by address too. */
static bool addresses_suffice(const Trace *trace)
{
    size_t addressed = 0;
    for (size_t i = 0; i < trace->count; i++)
        addressed += has_two_addresses(trace->messages[i]);
    return addressed == trace->count || (addressed && trace->least_depth != trace->most_depth) ||
           (addressed && !(trace->messages[0]->wire->flags & WIRE_FROM_LOG));
}

Hop *hops_of(SipMessage *const *messages, size_t count, Arena *arena, size_t *hop_count)
{
    Trace trace = {messages, count, arena, sip_tag(messages[0], HEADER_FROM), NULL, 0, 0};
    for (size_t i = 0; i < count && !trace.first_request; i++)
        if (!messages[i]->status && !sip_tag(messages[i], HEADER_TO).data)
            trace.first_request = messages[i];
    measure_depths(&trace);
    Hop *hops = arena_alloc(arena, PARTY_LIMIT * sizeof(*hops));
    *hop_count =
        addresses_suffice(&trace) ? split_by_address(&trace, hops) : split_by_tags(&trace, hops);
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
