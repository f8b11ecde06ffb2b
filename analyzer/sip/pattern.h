/* A message without what changes from call to call: identities, addresses, ports and counters.
 * One phone model sends the same few patterns all day. What counts as generic here is only a
 * matter of speed; it changes no verdict. */
#pragma once

#include "sip/message.h"

/* Whether a pattern holds the values of this header. It always shows whether the header has one. */
bool header_is_generic(HeaderId id);
/* Likewise for SDP lines; `name` is absent for any. An m= line is there but for its port. */
bool sdp_line_is_generic(char type, Slice name);

/* The most bytes that sip_write_pattern() writes. */
size_t sip_pattern_room(const SipMessage *message);
/* Writes bytes that are equal only for messages of one pattern, and returns their end.
 * NULL if a header that is not generic may be empty, which the pattern could not show. */
char *sip_write_pattern(const SipMessage *message, char *out);
