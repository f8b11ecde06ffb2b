/* Builds each UE's leg of a call: its own hop, without copies, with its registration. */
#include "session/leg.h"

#include "session/links.h"
#include "session/order.h"
#include "session/registration.h"
#include "session/timers.h"

enum { REPEAT_LOOKBACK = 64 };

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

static void count_repeat(LegMessage *first, int64_t time)
{
    if (time != TIME_UNKNOWN && first->last_time != TIME_UNKNOWN) {
        int64_t interval = time - first->last_time;
        if (interval < COPY_WINDOW)
            return;
        first->last_interval = interval;
        if (!first->shortest_interval || interval < first->shortest_interval)
            first->shortest_interval = interval;
    }
    first->repeats++;
    first->last_time = time;
}

static bool fold_repeat(Leg *leg, const HopMessage *message)
{
    const WireMessage *wire = message->sip->wire;
    for (size_t back = 1; back <= leg->count && back <= REPEAT_LOOKBACK; back++) {
        LegMessage *first = &leg->messages[leg->count - back];
        if (first->from_ue != message->sent || !is_repeat(first->sip, message->sip))
            continue;
        count_repeat(first, wire->time);
        if ((first->sip->wire->flags & WIRE_CUT) &&
            wire->text.length > first->sip->wire->text.length)
            first->sip = message->sip;
        return true;
    }
    return false;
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
    leg_order(leg, parser->arena);
    leg_link(leg, parser->arena);
    leg->t1 = timers_find_t1(leg);
    leg_find_registration(leg, parser);
}

static const Hop *callers_hop(const Hop *hops, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (hops[i].calls && !hops[i].transit && hops[i].count)
            return &hops[i];
    return hops[0].count ? &hops[0] : &hops[1];
}

struct TiedParties {
    SipParser *parser;
    Address declared_ue;
    const Parties **parsed;
};

const Parties *leg_tied(const Leg *leg, size_t index)
{
    TiedParties *tied = leg->tied;
    if (!tied->parsed[index])
        tied->parsed[index] = parties_of(leg->call->tied[index], &tied->declared_ue, tied->parser);
    return tied->parsed[index];
}

static bool is_part_of_a_ues_call(const Leg *leg)
{
    const Call *call = leg->call;
    for (size_t i = 0; i < call->tied_count; i++)
        if (call->tied[i] != call && call->tied[i]->request == call->request &&
            leg_tied(leg, i)->has_ue)
            return true;
    return false;
}

static void add_leg(Legs *legs, const Leg *common, const Hop *hop, SipParser *parser)
{
    Leg *leg = ARENA_APPEND(parser->arena, legs->items, legs->count);
    *leg = *common;
    leg->ue = hop_address(hop);
    build(leg, hop, parser);
}

Legs call_legs(const Call *call, const Address *declared_ue, Arena *arena)
{
    SipParser *parser = ARENA_NEW(arena, SipParser, 1);
    parser->arena = arena;
    const Parties *parties = parties_of(call, declared_ue, parser);
    Legs legs = {0};
    if (!parties->message_count)
        return legs;
    const Hop *hops = parties->hops;
    Leg common = {.call = call,
                  .has_ue = parties->has_ue,
                  .over_limit = hops[0].crowded ? "parties" : NULL,
                  .all_hops = parties->messages,
                  .all_hops_count = parties->message_count,
                  .parties = parties};
    if (call->tied_count) {
        common.tied = ARENA_NEW(arena, TiedParties, 1);
        *common.tied = (TiedParties){parser, *declared_ue,
                                     ARENA_NEW(arena, const Parties *, call->tied_count)};
    }
    for (int callers = 1; callers >= 0; callers--)
        for (size_t i = 0; i < parties->count; i++)
            if (parties->evidence[i] && hops[i].calls == callers)
                add_leg(&legs, &common, &hops[i], parser);
    if (!legs.count && !is_part_of_a_ues_call(&common))
        add_leg(&legs, &common, callers_hop(hops, parties->count), parser);
    return legs;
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
