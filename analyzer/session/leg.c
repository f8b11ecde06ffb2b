/* Builds each UE's leg of a call: its own hop, without copies, with its registration. */
#include "session/leg.h"

#include "session/links.h"
#include "session/ue_evidence.h"

enum { COPY_LOOKBACK = 8, REPEAT_LOOKBACK = 64 };
enum { PREFETCHED_MESSAGES = 32, PREFETCHED_BYTES = 4096, CACHE_LINE = 64 };

/* No timer repeats a message this soon (T1 is 500 ms or more), so it is the same packet again. */
#define COPY_WINDOW (200 * MILLISECOND)

static bool is_copy(const WireMessage *a, const WireMessage *b)
{
    return a->time != TIME_UNKNOWN && b->time != TIME_UNKNOWN && a->time - b->time < COPY_WINDOW &&
           b->time - a->time < COPY_WINDOW && slice_equal(a->text, b->text) &&
           endpoint_equal(&a->source, &b->source) &&
           endpoint_equal(&a->destination, &b->destination);
}

/* A message with a hole is delivered only once the reader gives up on the hole. */
static void insert_by_frame(SipMessage **parsed, size_t count, SipMessage *message)
{
    const WireMessage *wire = message->wire;
    size_t at = count;
    while (at && count - at < REPEAT_LOOKBACK && parsed[at - 1]->wire->input == wire->input &&
           parsed[at - 1]->wire->frame > wire->frame && (wire->flags & WIRE_CUT)) {
        parsed[at] = parsed[at - 1];
        at--;
    }
    parsed[at] = message;
}

/* A call has waited for a minute or more, so its text has left the caches. */
static void prefetch(Slice text)
{
    for (size_t at = 0; at < text.length && at < PREFETCHED_BYTES; at += CACHE_LINE)
        __builtin_prefetch(text.data + at);
}

static size_t parse_all(const Call *call, SipParser *parser, SipMessage **parsed)
{
    size_t count = 0;
    for (size_t i = 0; i < call->message_count && i < PREFETCHED_MESSAGES; i++)
        prefetch(call->messages[i].text);
    for (size_t i = 0; i < call->message_count; i++) {
        bool copy = false;
        for (size_t back = 1; back <= count && back <= COPY_LOOKBACK && !copy; back++)
            copy = is_copy(&call->messages[i], parsed[count - back]->wire);
        if (!copy)
            insert_by_frame(parsed, count++, sip_message_parse(parser, &call->messages[i]));
    }
    return count;
}

/* A repeat need not have the same bytes: it may have moved to TCP, or one of the two is cut. */
static bool is_repeat(SipMessage *a, SipMessage *b)
{
    if (a->status != b->status)
        return false;
    if ((a->wire->flags | b->wire->flags) & WIRE_CUT &&
        (slice_starts(a->wire->text, b->wire->text) || slice_starts(b->wire->text, a->wire->text)))
        return true;
    if (a->cseq != b->cseq || a->method != b->method)
        return false;
    if (slice_equal(a->wire->text, b->wire->text))
        return true;
    if (!slice_equal(sip_tag(a, HEADER_TO), sip_tag(b, HEADER_TO)) ||
        !slice_equal(sip_header_text(a, HEADER_CALL_ID), sip_header_text(b, HEADER_CALL_ID)))
        return false;
    if (a->method != METHOD_ACK && !slice_equal(sip_branch(a), sip_branch(b)))
        return false;
    if (a->status <= 100 || a->status >= 200)
        return true;
    return a->first[HEADER_RSEQ] &&
           slice_equal(sip_header_text(a, HEADER_RSEQ), sip_header_text(b, HEADER_RSEQ));
}

static bool fold_repeat(Leg *leg, const HopMessage *message)
{
    const WireMessage *wire = message->sip->wire;
    for (size_t back = 1; back <= leg->count && back <= REPEAT_LOOKBACK; back++) {
        LegMessage *first = &leg->messages[leg->count - back];
        if (first->from_ue != message->sent || !is_repeat(first->sip, message->sip))
            continue;
        if (wire->time == TIME_UNKNOWN || first->last_time == TIME_UNKNOWN ||
            wire->time - first->last_time >= COPY_WINDOW) {
            first->repeats++;
            first->last_time = wire->time;
        }
        if ((first->sip->wire->flags & WIRE_CUT) &&
            wire->text.length > first->sip->wire->text.length)
            first->sip = message->sip;
        return true;
    }
    return false;
}

static bool is_emergency(const Leg *leg)
{
    SipMessage *first = leg->messages[0].sip;
    if (first->method == METHOD_REGISTER)
        return sip_param(sip_first(first, HEADER_CONTACT)->uri.params, SLICE("sos")).data;
    return slice_starts_nocase(first->request_uri, SLICE("urn:service:sos")) ||
           slice_starts_nocase(sip_first(first, HEADER_TO)->uri.text, SLICE("urn:service:sos"));
}

static bool both_differ(Slice a, Slice b)
{
    return a.length && b.length && !slice_equal_nocase(a, b);
}

/* Phones behind a NAT, and those that a load tester plays, share an address. */
static bool is_another_device(const Leg *leg, SipMessage *registered)
{
    const SipEntry *theirs = sip_first(registered, HEADER_CONTACT);
    for (size_t i = 0; i < leg->count && i < REPEAT_LOOKBACK; i++) {
        if (!leg->messages[i].from_ue || !leg->messages[i].sip->first[HEADER_CONTACT])
            continue;
        const SipEntry *own = sip_first(leg->messages[i].sip, HEADER_CONTACT);
        Slice instance = sip_param(own->params, SLICE("+sip.instance"));
        Slice their_instance = sip_param(theirs->params, SLICE("+sip.instance"));
        if (instance.length && their_instance.length && !(registered->wire->flags & WIRE_MASKED))
            return both_differ(slice_cut(&instance, ';'), slice_cut(&their_instance, ';'));
        return both_differ(own->uri.user, theirs->uri.user) &&
               both_differ(own->uri.port, theirs->uri.port);
    }
    return false;
}

static void attach_registration(Leg *leg, SipParser *parser)
{
    for (size_t i = 0; i < leg->call->registration_count && leg->has_ue; i++) {
        const Registration *known = &leg->call->registrations[i];
        if (!address_equal(&known->ue, &leg->ue) || known->emergency != is_emergency(leg))
            continue;
        SipMessage *request = known->request ? sip_message_parse(parser, known->request) : NULL;
        if (request && is_another_device(leg, request))
            continue;
        leg->registration = (LegRegistration){
            .request = request,
            .challenge = known->challenge ? sip_message_parse(parser, known->challenge) : NULL,
            .accept = known->accept ? sip_message_parse(parser, known->accept) : NULL,
        };
    }
}

static void build(Leg *leg, const Hop *hop, SipParser *parser)
{
    leg->ue_calls = hop->calls;
    leg->ue_silent = true;
    leg->messages = ARENA_NEW(parser->arena, LegMessage, hop->count);
    for (size_t i = 0; i < hop->count; i++) {
        const HopMessage *message = &hop->messages[i];
        leg->ue_silent &= !message->sent;
        if (fold_repeat(leg, message))
            continue;
        leg->messages[leg->count] = (LegMessage){.sip = message->sip,
                                                 .index = leg->count,
                                                 .from_ue = message->sent,
                                                 .last_time = message->sip->wire->time};
        leg->count++;
    }
    leg_link(leg, parser->arena);
    attach_registration(leg, parser);
}

/* Two UEs never talk to each other directly: one of them is a gateway that copies headers. */
static void keep_one_of_direct_peers(const Hop *hops, size_t count, UeEvidence *evidence)
{
    if (count != 2 || !evidence[0] || !evidence[1] || hops[0].count != hops[1].count ||
        hops[0].messages[0].sip != hops[1].messages[0].sip)
        return;
    bool first_wins = evidence[0] != evidence[1] ? evidence[0] > evidence[1] : hops[0].calls;
    evidence[first_wins ? 1 : 0] = UE_UNPROVEN;
}

static const Hop *callers_hop(const Hop *hops, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (hops[i].calls && !hops[i].transit && hops[i].count)
            return &hops[i];
    return hops[0].count ? &hops[0] : &hops[1];
}

Legs call_legs(const Call *call, const Address *declared_ue, Arena *arena)
{
    SipParser *parser = ARENA_NEW(arena, SipParser, 1);
    parser->arena = arena;
    Leg common = {.call = call, .all_hops = ARENA_NEW(arena, SipMessage *, call->message_count)};
    common.all_hops_count = parse_all(call, parser, common.all_hops);
    Legs legs = {0};
    if (!common.all_hops_count)
        return legs;

    size_t hop_count = 0;
    const Hop *hops = hops_of(common.all_hops, common.all_hops_count, arena, &hop_count);
    common.over_limit = hops[0].crowded ? "parties" : NULL;
    UeEvidence evidence[PARTY_LIMIT];
    for (size_t i = 0; i < hop_count; i++) {
        Address address = hop_address(&hops[i]);
        evidence[i] = hops[i].count ? ue_evidence(&hops[i], &address, call) : UE_UNPROVEN;
        if (!evidence[i] && hops[i].count && !hops[i].transit && declared_ue->version &&
            address_equal(declared_ue, &address))
            evidence[i] = UE_LIKELY;
    }
    keep_one_of_direct_peers(hops, hop_count, evidence);
    for (size_t turn = 0; turn < 2 * hop_count; turn++) {
        size_t i = turn % hop_count;
        if (!evidence[i] || hops[i].calls != (turn < hop_count))
            continue;
        Leg *leg = ARENA_APPEND(arena, legs.items, legs.count);
        *leg = common;
        leg->has_ue = true;
        leg->ue = hop_address(&hops[i]);
        build(leg, &hops[i], parser);
    }
    if (!legs.count) {
        const Hop *hop = callers_hop(hops, hop_count);
        Leg *leg = ARENA_APPEND(arena, legs.items, legs.count);
        *leg = common;
        leg->ue = hop_address(hop);
        build(leg, hop, parser);
    }
    return legs;
}

bool leg_timed_out(const LegMessage *message)
{
    /* The last repeat before the time-out of 64 x T1 comes at 31.5 s, if T1 is 500 ms. */
    if (leg_time(message) == TIME_UNKNOWN || message->last_time == TIME_UNKNOWN)
        return message->repeats >= 6;
    return message->repeats >= 3 && message->last_time - leg_time(message) >= 27 * SECOND;
}

bool leg_obscured_after(const Leg *leg, const LegMessage *message, bool from_ue)
{
    for (size_t i = 0; i < leg->call->event_count; i++) {
        const WireEvent *event = &leg->call->events[i];
        const Endpoint *ue_end = from_ue ? &event->source : &event->destination;
        if ((event->kind == EVENT_LOSS || event->kind == EVENT_ENCRYPTED) &&
            address_equal(&ue_end->address, &leg->ue) && event->time >= leg_time(message))
            return true;
    }
    return false;
}
