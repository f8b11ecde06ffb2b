/* The body of a message: its parts, and the SDP among them. */
#pragma once

#include "sip/message.h"

void sip_read_body(SipMessage *message);
/* The length that Content-Length must state. Padding after a datagram's message does not count. */
size_t sip_body_length(const SipMessage *message);
/* Whether a Content-Type value names this type, whatever its case, blanks and parameters. */
bool sip_type_is(Slice content_type, Slice type);
