/* Finds where a SIP message ends in a stream (RFC 3261 18.3). Content-Length decides, unless what
 * follows shows it wrong or it is missing: then the message ends where the next one starts. */
#pragma once

#include "base/slice.h"

/* What is known of the first message of a growing text. Zero it for each message. */
typedef struct {
    size_t line;     /* where the first unfinished line starts */
    size_t searched; /* how far that line is known to go on */
    size_t body;     /* where it starts; 0 within the headers */
    uint64_t length;
    bool has_length; /* and nothing speaks against it */
    bool has_type;
    bool may_quote_sip; /* the body is text or a message, so a start line in it proves nothing */
} SipFraming;

/* The length of the message that `text` starts with, or 0 until more has come. */
size_t sip_framing_find_end(SipFraming *framing, Slice text);
/* Whether only the start of another message can end this one. */
bool sip_framing_is_open(const SipFraming *framing);
