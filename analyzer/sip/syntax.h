/* Faults for which a SIP stack refuses a whole message (RFC 3261 7.3, 25). */
#pragma once

#include "sip/message.h"

typedef struct {
    const char *field;
    const char *expected;
    Slice found;
    uint32_t line;
} SyntaxFault;

/* Fills up to `room` faults, in the order of the lines, and returns their number. */
size_t sip_syntax_faults(SipMessage *message, SyntaxFault *faults, size_t room);
