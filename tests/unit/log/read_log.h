/* Runs the log reader over a text and keeps all that it gives. */
#pragma once

#include <criterion/criterion.h>

#include "base/buffer.h"
#include "input/log/log_reader.h"

#define CORE_HEADERS(end)                                                                          \
    "Via: SIP/2.0/UDP 192.0.2.10:5060;branch=z9hG4bK1" end "From: <sip:a@ims.example>;tag=1" end   \
    "To: <sip:b@ims.example>" end "Call-ID: c1" end "CSeq: 1 INVITE" end
/* 179 bytes with CRLF. */
#define RINGING(end) "SIP/2.0 180 Ringing" end CORE_HEADERS(end) "Content-Length: 0" end end
#define INVITE_HEAD(end)                                                                           \
    "INVITE sip:b@ims.example SIP/2.0" end CORE_HEADERS(end) "Max-Forwards: 70" end                \
                                                             "Contact: <sip:a@192.0.2.10>" end     \
                                                             "Content-Type: application/sdp" end   \
                                                             "Content-Length: 108" end end
#define SDP(end)                                                                                   \
    "v=0" end "o=- 1 1 IN IP4 192.0.2.10" end "s=-" end "c=IN IP4 192.0.2.10" end "t=0 0" end      \
    "m=audio 50000 RTP/AVP 96" end "a=sendrecv" end "a=1" end
#define INVITE(end) INVITE_HEAD(end) SDP(end)

enum { LOSS = WIRE_CUT | WIRE_LINES_MISSING };

typedef struct {
    InputSummary *input;   /* finished; it owns the rest */
    WireMessage *messages; /* their texts end in NUL */
    size_t count;
    Packet *packets; /* from hex dumps */
    size_t packet_count;
} Log;

/* The result lasts until the next call, or the end of the test. */
const Log *read_log_bytes(Slice bytes);
const Log *read_log(const char *text);
/* The message of a log that must have exactly one. */
const WireMessage *read_one(const char *text);
/* The text with the first `old` replaced; it lasts until the next call. */
const char *replaced(const char *text, const char *old, const char *new);
bool has_warning(const Log *log, const char *part);
/* The flags of the first line that starts so. */
uint32_t line_flags(const WireMessage *message, const char *start);
/* The .fini of each suite. */
void forget_log(void);
