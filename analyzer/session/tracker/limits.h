/* What the tracker waits for and holds at most. The man page states each of these. */
#pragma once

#include "base/wire.h"

/* Trace time without a message, after which a call is closed. */
#define LINGER_TIME (40 * SECOND)         /* over: 64*T1 and a margin, for repeats */
#define SET_UP_TIME (600 * SECOND)        /* ringing, or refused and perhaps tried again */
#define SESSION_TIME (12 * 3600 * SECOND) /* answered */

enum {
    OPEN_CALL_LIMIT = 500000,
    CALL_MESSAGE_LIMIT = 250000,
    CALL_SIZE_LIMIT = 256 * 1024 * 1024,
    CALL_REGISTRATION_LIMIT = 64,
    CALL_EVENT_LIMIT = 256,
    REGISTERED_UE_LIMIT = 500000,
    REGISTRATION_SIZE_LIMIT = 32 * 1024, /* of each message, which every call of the UE copies */
    KEPT_EVENT_LIMIT = 65536,

    /* Closed calls that wait for earlier ones, so that a small trace comes out in order. */
    SORTED_CALL_LIMIT = 256,
    SORTED_SIZE_LIMIT = 4 * 1024 * 1024,

    TRACKER_MEMORY_BUDGET = 25 * 1024 * 1024,
};
