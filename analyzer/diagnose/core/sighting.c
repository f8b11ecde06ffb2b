/* Of all that the core did for a phone, chooses what concerns this episode. */
#include "diagnose/core/sighting.h"

#include "diagnose/core/trouble.h"
#include "session/core/limits.h"
#include "session/media/announcement.h"

/* How long the core may have worked on a call before its INVITE reaches this hop, and how long it
 * takes to clear up. */
#define PREPARATION_TIME (2 * SECOND)
#define CLEARING_TIME (2 * SECOND)
/* No node gives up on an answer sooner, and none that works takes longer. */
#define SHORTEST_WAIT SECOND
#define LONGEST_ANSWER (5 * SECOND)

typedef struct {
    const Diagnosis *diag;
    int64_t from, until;
    bool is_registration;
} Scope;

const CoreBearer *voice_bearer(const CoreEvent *event, BearerState state)
{
    for (size_t i = 0; i < event->bearer_count; i++)
        if (event->bearers[i].state == state && event->bearers[i].qci == QCI_VOICE)
            return &event->bearers[i];
    return NULL;
}

/* A phone may have two calls at once, and only its media ports tell their bearers apart. */
static bool fits_ports(const Leg *leg, const CoreEvent *event, bool if_unknown)
{
    bool is_known = false;
    for (size_t i = 0; i < leg->count && event->ports[0]; i++) {
        const Sdp *sdp = leg->messages[i].sip->sdp;
        if (!sdp || (leg->has_ue && !leg->messages[i].from_ue))
            continue;
        is_known = true;
        for (size_t m = 0; m < sdp->media_count; m++) {
            uint16_t port = announced_endpoint(NO_SLICE, sdp->media[m].port).port & 0xFFFE;
            for (size_t k = 0; k < CORE_PORT_LIMIT; k++)
                if (port && event->ports[k] == port)
                    return true;
        }
    }
    return !is_known && if_unknown;
}

static bool is_for_media(const CoreEvent *event)
{
    bool has_other = false;
    for (size_t i = 0; i < event->bearer_count; i++)
        has_other |= event->bearers[i].qci != QCI_VOICE && event->bearers[i].qci != QCI_VIDEO;
    return event->ports[0] ? event->procedure->topic != TOPIC_SESSION
                           : event->bearer_count && !has_other;
}

static bool fits_kind(const Scope *scope, const CoreEvent *event)
{
    CoreTopic topic = event->procedure->topic;
    if (event->other_apn || (topic == TOPIC_TUNNEL && event->role != ROLE_REFUSAL))
        return false;
    if (topic == TOPIC_SUBSCRIBER || topic == TOPIC_LOCATION)
        return scope->is_registration == (topic == TOPIC_SUBSCRIBER);
    if (scope->diag->kind != KIND_CALL)
        return !is_for_media(event) || topic == TOPIC_CONTEXT;
    return fits_ports(scope->diag->leg, event, true);
}

static bool prepares(const Scope *scope, const Sighting *sighting)
{
    const CoreEvent *event = sighting->event;
    CoreTopic topic = topic_of(sighting);
    if (scope->is_registration)
        return topic == TOPIC_DEREGISTRATION ||
               (!sighting->trouble &&
                (topic == TOPIC_SESSION || topic == TOPIC_CONTEXT || topic == TOPIC_BEARER));
    return !sighting->trouble && scope->from - event->time < PREPARATION_TIME &&
           (topic == TOPIC_LOCATION || topic == TOPIC_CONTEXT ||
            ((topic == TOPIC_POLICY || topic == TOPIC_BEARER) &&
             fits_ports(scope->diag->leg, event, false)));
}

static bool clears_up(const Scope *scope, const Sighting *sighting)
{
    CoreTopic topic = topic_of(sighting);
    if (scope->is_registration && topic == TOPIC_DEREGISTRATION)
        return scope->diag->end == scope->diag->leg->messages + scope->diag->leg->count;
    const CoreRecord *record = sighting->record;
    if (record->event.role != ROLE_REQUEST && record->other_time >= scope->from &&
        record->other_time <= scope->until)
        return true;
    bool releases = topic == TOPIC_POLICY_END || topic == TOPIC_BEARER_RELEASE ||
                    (sighting->bearer && sighting->bearer->state == BEARER_RELEASED);
    return releases && scope->diag->kind != KIND_REGISTRATION &&
           record->event.time - scope->until < CLEARING_TIME;
}

static bool is_timely(const Scope *scope, const Sighting *sighting)
{
    int64_t time = sighting->event->time;
    if (time < scope->from - CORE_LEAD_TIME)
        return false;
    if (time < scope->from)
        return prepares(scope, sighting);
    return time <= scope->until || clears_up(scope, sighting);
}

static Scope scope_of(const Diagnosis *diag)
{
    const Leg *leg = diag->leg;
    const LegMessage *end = diag->kind == KIND_CALL ? leg->messages + leg->count : diag->end;
    Scope scope = {diag, INT64_MAX, 0,
                   diag->kind == KIND_REGISTRATION || diag->kind == KIND_DEREGISTRATION};
    for (const LegMessage *message = diag->first; message < end; message++) {
        int64_t last = message->repeats ? message->last_time : leg_time(message);
        if (!message->sip->status && message->sip->method != METHOD_ACK && !message->final &&
            end == leg->messages + leg->count)
            last += TRANSACTION_TIME;
        scope.from = leg_time(message) < scope.from ? leg_time(message) : scope.from;
        scope.until = last > scope.until ? last : scope.until;
    }
    if (diag->kind == KIND_CALL && !diag->bye && !diag->refusal)
        scope.until = TIME_LIMIT;
    return scope;
}

/* A BYE may pass the P-CSCF, which has the bearer released, before it reaches this hop. */
static int64_t closing_time(const Diagnosis *diag)
{
    const LegMessage *closer = diagnosis_closer(diag);
    int64_t closed = closer ? leg_time(closer) : INT64_MAX;
    for (size_t i = 0; closer && i < diag->leg->all_hops_count; i++) {
        const SipMessage *message = diag->leg->all_hops[i];
        if (!message->status && message->method == METHOD_BYE && message->wire->time < closed &&
            closed - message->wire->time < CLEARING_TIME)
            closed = message->wire->time;
    }
    return closed;
}

/* A capture may hold only one direction of a link. */
static bool answerer_is_heard(const CoreTrail *trail, const CoreEvent *request)
{
    for (size_t i = 0; i < trail->count; i++)
        if (endpoint_equal(&trail->records[i].event.source, &request->destination))
            return true;
    return false;
}

static void judge_silence(const Diagnosis *diag, const CoreTrail *trail, const Sightings *all,
                          Sighting *sighting)
{
    const CoreRecord *record = sighting->record;
    const CoreEvent *event = sighting->event;
    int64_t observed = diag->leg->call->observed_until;
    if (event->role != ROLE_REQUEST || !event->procedure->names[ROLE_ANSWER] || sighting->trouble ||
        record->other_time != TIME_UNKNOWN || record->obscured || observed == TIME_UNKNOWN)
        return;
    int64_t waited = (all->closed < observed ? all->closed : observed) - event->time;
    if (!diag->succeeded && event->time >= all->asked && waited >= SHORTEST_WAIT)
        sighting->trouble = TROUBLE_UNANSWERED;
    /* What went on without the HSS's answer shows that only the capture lacks it. */
    sighting->failed = record->repeats || (topic_of(sighting) > TOPIC_LOCATION &&
                                           observed - event->time >= LONGEST_ANSWER &&
                                           answerer_is_heard(trail, event));
}

static void put_in_context(const Diagnosis *diag, const Sightings *all, bool policy_ended,
                           Sighting *sighting)
{
    Trouble trouble = sighting->trouble;
    bool is_late = sighting->event->time > all->closed || policy_ended;
    if (is_late && (trouble == TROUBLE_LOST || trouble == TROUBLE_RELEASED))
        trouble = TROUBLE_NONE;
    if (trouble == TROUBLE_REFUSED && topic_of(sighting) == TOPIC_BEARER_REPORT &&
        sighting->event->role == ROLE_REQUEST && diag->accept &&
        sighting->event->time > leg_time(diag->accept))
        trouble = is_late ? TROUBLE_NONE : TROUBLE_LOST;
    sighting->trouble = trouble;
    sighting->failed = trouble && trouble != TROUBLE_RELEASED;
}

Sightings core_sightings(const Diagnosis *diag, const CoreTrail *trail)
{
    Scope scope = scope_of(diag);
    Sightings all = {ARENA_NEW(diag->arena, Sighting, trail->count), 0,
                     diag->request ? leg_time(diag->request) : scope.from, closing_time(diag)};
    bool policy_ended = false;
    for (size_t i = trail->first_timely; i < trail->count; i++) {
        Sighting sighting = core_classify(&trail->records[i]);
        if (!fits_kind(&scope, sighting.event) || !is_timely(&scope, &sighting))
            continue;
        policy_ended |= topic_of(&sighting) == TOPIC_POLICY_END &&
                        all.closed - sighting.event->time < CLEARING_TIME;
        put_in_context(diag, &all, policy_ended, &sighting);
        judge_silence(diag, trail, &all, &sighting);
        all.items[all.count++] = sighting;
    }
    return all;
}
