/* Follows a message over the other hops of a capture taken in the core. */
#include "diagnose/core_path.h"

#include "diagnose/wording.h"

/* The search is linear, so only one episode of a leg may ask for it. */
static bool may_search(const Diagnosis *diag)
{
    return diag->kind == KIND_CALL || (diag->kind != KIND_HOLD && diag->kind != KIND_RELEASE &&
                                       diag->end == diag->leg->messages + diag->leg->count);
}

static size_t position_of(const Leg *leg, const LegMessage *message)
{
    size_t at = 0;
    while (at < leg->all_hops_count && leg->all_hops[at] != message->sip)
        at++;
    return at;
}

static bool leads_to(const SipMessage *in, const SipMessage *out)
{
    return in->wire->destination.address.version &&
           address_equal(&in->wire->destination.address, &out->wire->source.address) &&
           !(endpoint_equal(&in->wire->source, &out->wire->source) &&
             endpoint_equal(&in->wire->destination, &out->wire->destination));
}

/* A proxy adds one Via; a back-to-back user agent on a host of its own begins anew. */
static bool is_next_hop(SipMessage *nearer, SipMessage *further)
{
    size_t depth = sip_values(further, HEADER_VIA)->count;
    return depth > sip_values(nearer, HEADER_VIA)->count ||
           (depth == 1 &&
            !address_equal(&further->wire->source.address, &further->wire->destination.address));
}

static bool passed_on_as(SipMessage *in, SipMessage *out)
{
    if (in->method != out->method || !leads_to(in, out))
        return false;
    return out->status ? in->status >= 300 && is_next_hop(out, in)
                       : !in->status && is_next_hop(in, out);
}

const char *say_origin(const Diagnosis *diag, const LegMessage *message)
{
    const Leg *leg = diag->leg;
    if (message->from_ue || !may_search(diag))
        return "";
    size_t at = position_of(leg, message);
    size_t stop = message->sip->status && message->request ? position_of(leg, message->request) : 0;
    SipMessage *origin = message->sip;
    while (at-- > stop)
        if (passed_on_as(leg->all_hops[at], origin))
            origin = leg->all_hops[at];
    if (origin == message->sip)
        return "";
    const char *as = origin->status == message->sip->status
                         ? ""
                         : JOIN(diag, " as a ", say_number(diag, origin->status));
    return JOIN(diag, "; it began", as, " at ", say_endpoint(diag, &origin->wire->source), " (",
                say_place(diag, origin->wire), ")");
}

static unsigned highest_response(const Leg *leg, size_t at)
{
    SipMessage *request = leg->all_hops[at];
    unsigned highest = 0;
    while (++at < leg->all_hops_count) {
        SipMessage *response = leg->all_hops[at];
        if (response->status > highest && response->method == request->method &&
            same_via_branch(response, request))
            highest = response->status;
    }
    return highest;
}

static const char *say_bounce(const Diagnosis *diag, const WireMessage *wire)
{
    const Call *call = diag->leg->call;
    for (size_t i = 0; i < call->event_count; i++) {
        const WireEvent *event = &call->events[i];
        bool icmp = event->kind == EVENT_ICMP_ERROR;
        if ((icmp || event->kind == EVENT_TCP_RESET) && event->time >= wire->time &&
            endpoint_equal(icmp ? &event->destination : &event->source, &wire->destination))
            return JOIN(diag, " (", icmp ? "ICMP " : "TCP ", event->detail, ", frame ",
                        say_number(diag, event->frame), ")");
    }
    return "";
}

const char *say_last_hop(const Diagnosis *diag, const LegMessage *request)
{
    const Leg *leg = diag->leg;
    if (!may_search(diag))
        return "";
    size_t start = position_of(leg, request);
    size_t last = start;
    for (size_t at = start + 1; at < leg->all_hops_count; at++)
        if (passed_on_as(leg->all_hops[last], leg->all_hops[at]) &&
            leg->all_hops[at]->cseq == request->sip->cseq)
            last = at;
    unsigned status = last == start ? 0 : highest_response(leg, last);
    if (last == start || (status > 100 && status != 487))
        return "";
    const WireMessage *wire = leg->all_hops[last]->wire;
    return JOIN(diag, "; the ", say_method(diag, request), " stopped at ",
                say_endpoint(diag, &wire->destination), ", which was sent it from ",
                say_endpoint(diag, &wire->source), " (", say_place(diag, wire), ") and ",
                status ? "is not seen to pass it on" : "did not respond",
                status ? "" : say_bounce(diag, wire));
}
