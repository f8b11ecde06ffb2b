/* Tells the DNS failure that stopped a request from those that did no harm. */
#include "diagnose/core/names.h"

/* A node that cannot resolve a name says so at once. */
#define REPORTING_TIME (2 * SECOND)

enum { NO_SUCH_NAME = 3 };

static bool is_dns(const Sighting *sighting)
{
    return protocol_of(sighting) == CORE_DNS;
}

static bool same_name(const Sighting *a, const Sighting *b)
{
    return is_dns(a) && is_dns(b) && strcmp(a->record->host, b->record->host) == 0;
}

static const Address *asker_of(const CoreEvent *event)
{
    return &(event->role == ROLE_REQUEST ? &event->source : &event->destination)->address;
}

static bool fits_status(const Sighting *failure, unsigned status)
{
    bool not_found = status == 404 || status == 484 || status == 604;
    /* A number without an ENUM record goes to the telephone network. */
    if (failure->event->dns_service == SERVICE_ENUM && failure->cause.code == NO_SUCH_NAME)
        return not_found;
    /* 478 is Kamailio's "Unresolvable destination". */
    return not_found || status == 408 || status == 478 || status == 480 ||
           (status >= 500 && status <= 504);
}

static bool was_got_round(const Diagnosis *diag, const Sightings *all, const Sighting *failure)
{
    for (const Sighting *other = all->items; other < all->items + all->count; other++)
        if (same_name(other, failure) && other->event->role == ROLE_ANSWER &&
            (other->event->dns_type != DNS_NAPTR || other->event->dns_service == SERVICE_ENUM))
            return true;
    for (size_t i = 0; i < diag->leg->all_hops_count; i++) {
        const SipMessage *message = diag->leg->all_hops[i];
        bool is_forwarded = !message->status &&
                            address_equal(&message->wire->source.address, asker_of(failure->event));
        if (message->method == diag->refusal->sip->method &&
            message->wire->time > failure->event->time &&
            (is_forwarded || (message->status >= 180 && message->status < 200)))
            return true;
    }
    return false;
}

static bool is_fatal(const Diagnosis *diag, const Sightings *all, const Sighting *failure)
{
    const CoreEvent *event = failure->event;
    if (!is_dns(failure) || !failure->trouble || event->time < all->asked ||
        event->time > all->closed || !fits_status(failure, diag->refusal->sip->status))
        return false;
    /* Most hosts have no record of these types. */
    if (failure->cause.code == DNS_NO_RECORD &&
        (event->dns_type == DNS_AAAA || event->dns_type == DNS_NAPTR))
        return false;
    /* Whoever sent the request had found its way, and a phone's query stops nothing in the core. */
    const Address *sender = &diag->first->sip->wire->source.address;
    return !event->in_tunnel && !address_equal(asker_of(event), sender) &&
           (failure->trouble == TROUBLE_UNANSWERED || all->closed - event->time < REPORTING_TIME) &&
           !was_got_round(diag, all, failure);
}

void core_sift_names(const Diagnosis *diag, Sightings *all)
{
    Sighting fatal = {0};
    bool is_refused =
        diag->refusal && !diag->cancel && !(diag->leg->has_ue && diag->refusal->from_ue);
    for (size_t i = all->count; is_refused && i-- && !fatal.record;)
        if (is_fatal(diag, all, &all->items[i]))
            fatal = all->items[i];
    size_t kept = 0;
    for (size_t i = 0; i < all->count; i++) {
        Sighting sighting = all->items[i];
        if (is_dns(&sighting) && (!fatal.record || !same_name(&sighting, &fatal) ||
                                  !address_equal(asker_of(sighting.event), asker_of(fatal.event))))
            continue;
        if (is_dns(&sighting) && sighting.record != fatal.record)
            sighting.trouble = TROUBLE_NONE;
        all->items[kept++] = sighting;
    }
    all->count = kept;
}
