/* Recognises SIP by its start line (RFC 3261 section 7), whatever the port. A start line that is
 * malformed but unmistakable counts, since it is for later stages to find fault with. */
#pragma once

#include "net/claim.h"

StartMatch sip_start_line(Slice text);
/* Also demands a registered method, for where the start of the line itself is in doubt. */
StartMatch sip_known_start_line(Slice text);
/* Whether a text that may end anywhere holds enough of a start line to be taken for SIP. */
bool sip_starts_cut_text(Slice text);
/* Where in a whole line a known start line begins, also straight after a body that has no line
 * end. Absent if nowhere. */
Slice sip_find_start_line(Slice line);
/* The length of the line ends that keep a connection alive (RFC 5626 3.5.1). */
size_t sip_leading_blanks(Slice text);
/* Whether bytes from the middle of a message show SIP or SDP. */
bool sip_resembles_middle(Slice text);
