/* Who the UE of a leg is, and where: from its own messages and its registration. */
#pragma once

#include "session/leg.h"

enum { PHONE_IDENTITY_LIMIT = 8 };

/* Each slice is absent if the trace does not show it. */
typedef struct {
    Slice imsi;
    Slice number;                           /* never the IMSI */
    Slice private_identity;                 /* the username of its Authorization */
    Slice identities[PHONE_IDENTITY_LIMIT]; /* its public URIs, sip: and tel: */
    size_t identity_count;
    Slice access; /* "VoLTE", "VoNR", "VoWiFi", or else the access type as it is written */
    Slice cell;
} Phone;

/* Empty if the leg has no UE. It points into the leg's messages. */
Phone leg_phone(const Leg *leg);
