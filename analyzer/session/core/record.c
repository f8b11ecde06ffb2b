/* Finds a leg's messages of the core, and what they prove about the UE's radio link. */
#include "session/core/record.h"

#include <inttypes.h>

const CoreTrail *core_trail(const Leg *leg)
{
    const CoreTrail *without_ue = NULL;
    for (const CoreTrail *trail = leg->call->core; trail && leg->count; trail = trail->next) {
        if (!trail->ue.version)
            without_ue = trail;
        else if (leg->has_ue && address_equal(&trail->ue, &leg->ue) &&
                 trail->first_frame == leg->messages->sip->wire->frame)
            return trail;
    }
    /* It also serves a UE that is known only because the user named it. */
    return without_ue;
}

void core_trails_free(CoreTrail *first)
{
    if (!first)
        return;
    Arena arena = first->arena;
    arena_free(&arena);
}

CoreCause core_cause_of(const CoreEvent *event, Gravity gravity)
{
    if (event->cause.list && core_gravity(event->cause) == gravity)
        return event->cause;
    for (size_t i = 0; i < event->bearer_count; i++)
        if (event->bearers[i].cause.list && core_gravity(event->bearers[i].cause) == gravity)
            return event->bearers[i].cause;
    return (CoreCause){0};
}

bool core_shows_contact(const CoreEvent *event)
{
    CoreTopic topic = event->procedure->topic;
    return topic == TOPIC_ARRIVAL || (topic == TOPIC_CONTEXT && event->role == ROLE_ANSWER);
}

/* Whether the UE is known to be back after the record, and by that time. */
static bool is_back(const Leg *leg, const CoreTrail *trail, const CoreRecord *loss, int64_t by)
{
    for (const CoreRecord *later = loss + 1; later < trail->records + trail->count; later++)
        if (later->event.time <= by && core_shows_contact(&later->event))
            return true;
    for (size_t i = 0; i < leg->count; i++) {
        int64_t time = leg_time(&leg->messages[i]);
        if (leg->messages[i].from_ue && time > loss->event.time && time <= by)
            return true;
    }
    return false;
}

const char *core_out_of_reach(const Leg *leg, int64_t from, int64_t until, Arena *arena)
{
    const CoreTrail *trail = leg->has_ue ? core_trail(leg) : NULL;
    for (size_t i = trail ? trail->first_timely : 0; trail && i < trail->count; i++) {
        const CoreRecord *record = &trail->records[i];
        CoreCause cause = core_cause_of(&record->event, GRAVITY_OUT_OF_REACH);
        if (!cause.list)
            cause = core_cause_of(&record->event, GRAVITY_HANDOVER_FAILED);
        if (!cause.list || (until != TIME_UNKNOWN && record->event.time > until) ||
            (core_gravity(cause) == GRAVITY_HANDOVER_FAILED &&
             record->event.procedure->topic != TOPIC_CONTEXT_RELEASE) ||
            is_back(leg, trail, record, from))
            continue;
        return arena_printf(arena, "the %s in frame %" PRIu64 " says \"%s\"",
                            core_event_name(&record->event), record->event.frame,
                            core_cause_meaning(cause).words);
    }
    return NULL;
}
