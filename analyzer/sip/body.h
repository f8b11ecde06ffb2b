/* The body of a message: its parts, and the SDP among them. */
#pragma once

#include "sip/message.h"

void sip_read_body(SipMessage *message);
/* The content of the first part that holds this text, or absent. */
Slice sip_part_with(const SipMessage *message, Slice text);
/* Whether a Content-Type value names this type, whatever its case, blanks and parameters. */
bool sip_type_is(Slice content_type, Slice type);
