/* Faults for which a SIP stack refuses a whole message (RFC 3261 7.3, 25). */
#pragma once

#include "sip/message.h"

typedef struct {
    const char *field;
    const char *expected;
    Slice found;
    Slice piece; /* the URI or parameter in it that is wrong; may be absent */
    uint32_t line;
} SyntaxFault;

/* Fills up to `room` faults, in the order of the lines, and returns their number. */
size_t sip_syntax_faults(SipMessage *message, SyntaxFault *faults, size_t room);
/* Whether `source`, which may be NULL, has the same wrong piece, so that it was only copied. */
bool sip_fault_is_copied(const SyntaxFault *fault, SipMessage *source);
