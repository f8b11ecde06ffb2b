/* Reads from an INVITE or a REFER the values that other legs of the same call repeat. */
#pragma once

#include "session/tracker/peek.h"

/* Each is absent if the request has none. */
typedef struct {
    Slice icid;                      /* RFC 7315 4.6 */
    Slice session;                   /* the sender's own UUID in Session-ID (RFC 7989) */
    Slice replaces;                  /* a Call-ID */
    Slice referrer;                  /* the user in Referred-By */
    Slice target;                    /* the user in Refer-To, or else in the Request-URI */
    Slice media_address, media_port; /* of its first stream */
} TieKeys;

TieKeys tie_keys_of(const Peek *request);
