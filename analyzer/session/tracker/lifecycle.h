/* How far a call has come, which decides how long a silence it may keep. In doubt it waits. */
#pragma once

#include "session/tracker/peek.h"

typedef enum { WAIT_LINGER, WAIT_RESPONSE, WAIT_SET_UP, WAIT_SESSION, WAIT_KINDS } Wait;

/* A zeroed Lifecycle has seen no message. */
typedef struct {
    uint32_t dialogs[4]; /* hashes of their tags; the lowest bit is set until the BYE */
    /* Hashes of the first INVITE; 0 before it. */
    uint32_t caller, route, transaction, text;
    uint16_t last_answered; /* a hash of the CSeq of the last final response */
    uint8_t stage;
    bool more_dialogs;    /* than fit, so the last BYE cannot be told */
    bool awaits_response; /* going by the last message */
} Lifecycle;

void lifecycle_note(Lifecycle *lifecycle, const WireMessage *message, const Peek *peek);
Wait lifecycle_wait(const Lifecycle *lifecycle);
/* Whether its first request has no final response yet. */
bool lifecycle_is_setting_up(const Lifecycle *lifecycle);
/* Whether it has a dialog, or may yet get one. */
bool lifecycle_is_alive(const Lifecycle *lifecycle);
/* Released, refused or completed, with no response due. */
bool lifecycle_is_over(const Lifecycle *lifecycle);
/* Whether the call has ended and this INVITE begins another under the same Call-ID. */
bool lifecycle_is_superseded(const Lifecycle *lifecycle, const WireMessage *message,
                             const Peek *peek);
