/* Picks the leg's own among the registrations that came with its call. */
#include "session/registration.h"

#include "sip/uri.h"

enum { MESSAGES_CONSULTED = 64 };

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
    for (size_t i = 0; i < leg->count && i < MESSAGES_CONSULTED; i++) {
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

bool registration_granted(SipMessage *request, SipMessage *accept, uint64_t *seconds)
{
    SipValues *contacts = sip_values(accept, HEADER_CONTACT);
    bool found = false;
    for (size_t i = 0; i < contacts->count; i++) {
        const SipEntry *contact = sip_entry(accept, &contacts->items[i]);
        uint64_t granted = 0;
        if (!slice_to_u64(sip_param(contact->params, SLICE("expires")), &granted))
            continue;
        bool own = sip_uri_equal(&contact->uri, &sip_first(request, HEADER_CONTACT)->uri);
        /* Behind a NAT the contact may have been rewritten: then the longest is the safe guess. */
        if (own || !found || granted > *seconds)
            *seconds = granted;
        found = true;
        if (own)
            break;
    }
    return found || sip_number(accept, HEADER_EXPIRES, seconds);
}

static bool has_expired(const Leg *leg)
{
    int64_t accepted = leg->history.last_accept->wire->time;
    int64_t now = leg_time(&leg->messages[0]);
    uint64_t seconds = 0;
    return accepted != TIME_UNKNOWN && now != TIME_UNKNOWN && now - accepted > SKEW_TIME &&
           registration_granted(leg->history.last_register, leg->history.last_accept, &seconds) &&
           (uint64_t)((now - accepted - SKEW_TIME) / SECOND) >= seconds;
}

/* Where both ends of a call are at one address, each has the one that came with its part. */
static bool is_of_other_end(const Leg *leg, const Registration *known)
{
    for (size_t i = 0; known->of_sender != leg->ue_calls && i < leg->call->registration_count;
         i++) {
        const Registration *other = &leg->call->registrations[i];
        if (other->of_sender == leg->ue_calls && address_equal(&other->ue, &leg->ue))
            return true;
    }
    return false;
}

static void use_registration(Leg *leg, const Registration *known, SipParser *parser)
{
    SipMessage *request = sip_message_parse(parser, known->request);
    if (is_another_device(leg, request))
        return;
    leg->history.last_register = request;
    leg->history.last_accept = known->accept ? sip_message_parse(parser, known->accept) : NULL;
    if (known->accept && has_expired(leg))
        return;
    leg->registration = (LegRegistration){
        .request = request,
        .challenge = known->challenge ? sip_message_parse(parser, known->challenge) : NULL,
        .accept = leg->history.last_accept,
    };
}

static void find_refusals(Leg *leg, SipParser *parser)
{
    const Call *call = leg->call;
    if (call->earlier_refusal && leg->ue_calls)
        leg->history.refusal = sip_message_parse(parser, call->earlier_refusal);
    if (call->aftermath.hop_seen_until && address_equal(&call->aftermath.client, &leg->ue)) {
        leg->history.next_register = call->aftermath.next_register;
        leg->history.hop_seen_until = call->aftermath.hop_seen_until;
    }
}

void leg_find_registration(Leg *leg, SipParser *parser)
{
    leg->history = (LegHistory){.next_register = TIME_UNKNOWN, .hop_seen_until = TIME_UNKNOWN};
    if (!leg->has_ue || !leg->count)
        return;
    find_refusals(leg, parser);
    for (size_t i = 0; i < leg->call->registration_count && !leg->history.last_register; i++) {
        const Registration *known = &leg->call->registrations[i];
        if (address_equal(&known->ue, &leg->ue) && known->emergency == is_emergency(leg) &&
            !is_of_other_end(leg, known))
            use_registration(leg, known, parser);
    }
}
