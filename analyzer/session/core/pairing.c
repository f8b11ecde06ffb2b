/* Most messages name a bearer only by its number; what it is for stands in an earlier one. */
#include "session/core/pairing.h"

#include "core/message.h"

/* Longer than any retransmission of GTP-C, Diameter or DNS takes. */
#define REPEAT_TIME (60 * SECOND)

static bool same_exchange(const CoreEvent *a, const CoreEvent *b)
{
    return a->procedure->code == b->procedure->code && a->transaction == b->transaction;
}

CoreRecord *pairing_find_original(const CoreContext *context, const CoreEvent *event)
{
    /* SCTP has weeded out the repeats of S1AP and NGAP, which have no number to tell them by. */
    for (ListLink *link = core_is_radio(event) ? NULL : context->records.last; link;
         link = link->previous) {
        CoreRecord *record = record_at(link);
        if (event->time - record->event.time > REPEAT_TIME)
            break;
        if (same_exchange(&record->event, event) && record->event.role == event->role &&
            endpoint_equal(&record->event.source, &event->source) &&
            endpoint_equal(&record->event.destination, &event->destination))
            return record;
    }
    return NULL;
}

static bool covers(const CoreBearer *a, const CoreBearer *b)
{
    return (a->id & ALL_FLOWS) == ALL_FLOWS && a->id >> 8 == b->id >> 8;
}

static bool same_bearer(const CoreBearer *a, const CoreBearer *b)
{
    return a->id && b->id ? a->id == b->id : a->tunnel && a->tunnel == b->tunnel;
}

/* For a whole PDU session, the flow that a call needs most. */
static const CoreBearer *find_bearer(const CoreEvent *event, const CoreBearer *wanted)
{
    const CoreBearer *found = NULL;
    for (const CoreBearer *bearer = event->bearers; bearer < event->bearers + event->bearer_count;
         bearer++) {
        if (same_bearer(bearer, wanted))
            return bearer;
        if (event->procedure->protocol == CORE_NGAP && covers(wanted, bearer) &&
            (!found || bearer->qci == QCI_VOICE))
            found = bearer;
    }
    return found;
}

/* Several requests for bearers may be open at a base station. */
static CoreRecord *find_request(const CoreContext *context, const CoreEvent *answer)
{
    CoreRecord *latest = NULL;
    for (ListLink *link = context->records.last; link; link = link->previous) {
        CoreRecord *record = record_at(link);
        if (record->event.role != ROLE_REQUEST || record->other_time != TIME_UNKNOWN ||
            !same_exchange(&record->event, answer))
            continue;
        if (!answer->bearer_count || find_bearer(&record->event, answer->bearers))
            return record;
        latest = latest ? latest : record;
    }
    return latest;
}

static void add_ports(CoreEvent *event, const CoreEvent *earlier)
{
    for (size_t i = 0; i < CORE_PORT_LIMIT && earlier->ports[i]; i++)
        core_add_port(event, earlier->ports[i]);
}

static void inherit(CoreBearer *bearer, const CoreBearer *earlier)
{
    if (bearer->qci)
        return;
    bearer->qci = earlier->qci;
    bearer->rate_up = earlier->rate_up;
    bearer->rate_down = earlier->rate_down;
}

static void answer(CoreRecord *record, CoreRecord *request)
{
    CoreEvent *event = &record->event;
    const CoreEvent *asked = &request->event;
    request->other_time = event->time;
    record->other_time = asked->time;
    event->procedure = asked->procedure;
    event->other_apn = asked->other_apn;
    add_ports(event, asked);
    /* A bare refusal speaks for every bearer of the request. */
    bool is_bare = !event->bearer_count && event->role == ROLE_REFUSAL;
    for (size_t i = 0; is_bare && i < asked->bearer_count; i++)
        if (asked->bearers[i].state <= BEARER_CHANGED) {
            event->bearers[event->bearer_count] = asked->bearers[i];
            event->bearers[event->bearer_count++].state = BEARER_REFUSED;
        }
    for (size_t i = 0; i < event->bearer_count; i++) {
        const CoreBearer *wanted = find_bearer(asked, &event->bearers[i]);
        if (!wanted && asked->bearer_count == 1 && !asked->bearers->id)
            wanted = asked->bearers;
        if (wanted)
            inherit(&event->bearers[i], wanted);
    }
}

/* Back to where the bearer was set up, as it may since have taken on a second call. */
static void look_back(const CoreContext *context, CoreEvent *event, CoreBearer *bearer,
                      bool takes_ports)
{
    for (ListLink *link = context->records.last; link; link = link->previous) {
        const CoreEvent *earlier = &record_at(link)->event;
        const CoreBearer *found = find_bearer(earlier, bearer);
        if (!found || (found->state >= BEARER_REFUSED && !same_bearer(found, bearer)))
            continue;
        inherit(bearer, found);
        if (takes_ports && same_bearer(found, bearer))
            add_ports(event, earlier);
        if (found->state == BEARER_WANTED)
            return;
    }
}

void pairing_complete(const CoreContext *context, CoreRecord *record)
{
    CoreEvent *event = &record->event;
    CoreRecord *request = event->role == ROLE_REQUEST ? NULL : find_request(context, event);
    if (request)
        answer(record, request);
    CoreTopic topic = event->procedure->topic;
    bool has_ports = event->ports[0];
    bool is_of_bearers = topic >= TOPIC_BEARER && topic <= TOPIC_BEARER_REPORT;
    for (size_t i = 0; i < event->bearer_count; i++)
        if (event->bearers[i].state != BEARER_WANTED || !event->bearers[i].qci)
            look_back(context, event, &event->bearers[i], is_of_bearers && !has_ports && !request);
    /* An Rx session serves one call, which its AARs describe. */
    for (ListLink *link = context->records.last;
         link && !has_ports && event->procedure->protocol == CORE_DIAMETER; link = link->previous)
        if (record_at(link)->event.procedure->topic == TOPIC_POLICY)
            add_ports(event, &record_at(link)->event);
}
