/* Sorts a message by its causes and by the state of its bearers. */
#include "diagnose/core/trouble.h"

enum { FAILED_RESOURCES_ALLOCATION = 9, ABORT_SESSION = 274 };

/* The one for voice, if several are in that state. */
static const CoreBearer *bearer_in(const CoreEvent *event, BearerState state)
{
    const CoreBearer *found = NULL;
    for (const CoreBearer *bearer = event->bearers; bearer < event->bearers + event->bearer_count;
         bearer++)
        if (bearer->state == state && (!found || bearer->qci == QCI_VOICE))
            found = bearer;
    return found;
}

static Trouble trouble_of_handover(const CoreEvent *event, Sighting *sighting)
{
    if (event->role == ROLE_REFUSAL || core_cause_of(event, GRAVITY_HANDOVER_FAILED).list)
        return TROUBLE_HANDOVER;
    /* The cause of a request says only why the UE should move. */
    sighting->cause = sighting->bearer ? sighting->bearer->cause : (CoreCause){0};
    return sighting->bearer ? TROUBLE_LOST : TROUBLE_NONE;
}

static Trouble trouble_of_notice(const CoreEvent *event, const Sighting *sighting, Gravity gravity)
{
    CoreTopic topic = event->procedure->topic;
    CoreCause cause = sighting->cause;
    if (topic == TOPIC_DEREGISTRATION)
        return TROUBLE_DEREGISTERED;
    if ((cause.list == CODES_SPECIFIC_ACTION && cause.code == FAILED_RESOURCES_ALLOCATION) ||
        (sighting->bearer && sighting->bearer->state == BEARER_REFUSED))
        return TROUBLE_REFUSED;
    if (gravity == GRAVITY_HANDOVER_FAILED)
        return TROUBLE_HANDOVER;
    if (gravity == GRAVITY_FAULT ||
        (event->procedure->protocol == CORE_DIAMETER && event->procedure->code == ABORT_SESSION))
        return TROUBLE_LOST;
    bool takes_voice = sighting->bearer && sighting->bearer->qci == QCI_VOICE;
    return takes_voice || (topic == TOPIC_CONTEXT_RELEASE && gravity == GRAVITY_VAGUE)
               ? TROUBLE_RELEASED
               : TROUBLE_NONE;
}

static Trouble trouble_of(const CoreEvent *event, Sighting *sighting)
{
    CoreTopic topic = event->procedure->topic;
    Gravity gravity = core_gravity(sighting->cause);
    if (topic == TOPIC_HANDOVER || topic == TOPIC_ARRIVAL)
        return trouble_of_handover(event, sighting);
    if (gravity == GRAVITY_FALLBACK || gravity == GRAVITY_TO_CS)
        return TROUBLE_NONE;
    if (gravity == GRAVITY_OUT_OF_REACH)
        return TROUBLE_OUT_OF_REACH;
    if (event->role == ROLE_REQUEST)
        return trouble_of_notice(event, sighting, gravity);
    /* A Diameter redirection is no refusal. */
    if (event->role == ROLE_REFUSAL)
        return gravity == GRAVITY_ROUTINE && event->procedure->protocol == CORE_DIAMETER
                   ? TROUBLE_NONE
                   : TROUBLE_REFUSED;
    return sighting->bearer && sighting->bearer->state == BEARER_REFUSED ? TROUBLE_REFUSED
                                                                         : TROUBLE_NONE;
}

Sighting core_classify(const CoreRecord *record)
{
    const CoreEvent *event = &record->event;
    Sighting sighting = {.record = record, .event = event, .cause = event->cause};
    sighting.bearer = bearer_in(event, BEARER_REFUSED);
    if (!sighting.bearer)
        sighting.bearer = bearer_in(event, BEARER_RELEASED);
    if (sighting.bearer && sighting.bearer->cause.list &&
        (core_gravity(sighting.bearer->cause) != GRAVITY_SUCCESS || !sighting.cause.list))
        sighting.cause = sighting.bearer->cause;
    sighting.trouble = trouble_of(event, &sighting);
    return sighting;
}
