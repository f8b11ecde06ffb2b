/* The core's messages that belong to one episode, each with what it means for it. */
#pragma once

#include "diagnose/diagnosis.h"
#include "session/core/record.h"

typedef enum {
    TROUBLE_NONE,
    TROUBLE_REFUSED,
    TROUBLE_UNANSWERED,
    TROUBLE_LOST,     /* a bearer or the UE's context is taken away for a fault */
    TROUBLE_RELEASED, /* the same with no fault named, before anybody hung up */
    TROUBLE_OUT_OF_REACH,
    TROUBLE_HANDOVER,
    TROUBLE_DEREGISTERED,
} Trouble;

typedef struct {
    const CoreRecord *record;
    const CoreEvent *event;
    Trouble trouble;
    CoreCause cause;          /* of the trouble; may be none */
    const CoreBearer *bearer; /* that it hit; NULL if it names none */
    bool failed;
} Sighting;

typedef struct {
    Sighting *items;
    size_t count;
    int64_t asked;  /* when the last attempt began */
    int64_t closed; /* the first BYE, CANCEL or refusal on any hop; INT64_MAX if there is none */
} Sightings;

Sightings core_sightings(const Diagnosis *diag, const CoreTrail *trail);

/* The message's bearer for voice in that state, or NULL. */
const CoreBearer *voice_bearer(const CoreEvent *event, BearerState state);

static inline CoreTopic topic_of(const Sighting *sighting)
{
    return sighting->event->procedure->topic;
}

static inline CoreProtocol protocol_of(const Sighting *sighting)
{
    return sighting->event->procedure->protocol;
}
