/* SUBSCRIBE, NOTIFY, INFO, MESSAGE and OPTIONS: inside a call, and on their own. */
#pragma once

#include "diagnose/diagnosis.h"

/* Adds a sentence on those inside a call, and one on the first that was refused. */
void tell_services(Diagnosis *diag);
/* Whether tell_services() or tell_transfers() speaks of this request. */
bool is_told_as_service(const LegMessage *request);

/* An exchange that is no call, registration or SMS, and so has no result. */
typedef struct Standalone {
    SipMethod method;
    size_t count; /* of its requests of that method */
    size_t unanswered;
    unsigned refusal;         /* the status of the first; 0 if none was refused */
    const char *text;         /* without a full stop */
    const WireMessage *first; /* the request that the text tells of */
} Standalone;

Standalone describe_standalone(const Leg *leg, Arena *arena);
