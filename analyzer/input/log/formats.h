/* Where each tool keeps the time, the direction and the addresses of a message. */
#pragma once

#include "input/log/line.h"
#include "input/log/regex.h"

typedef enum {
    LAYOUT_MESSAGE, /* one message follows the framing */
    LAYOUT_SUMMARY, /* as above, but often only its start line */
    LAYOUT_TREE,    /* a frame, which may hold several */
    LAYOUT_NGREP,   /* the others are packets, which need not start or end with a message */
    LAYOUT_TCPDUMP,
    LAYOUT_STREAM,
    LAYOUT_BASE64,
    LAYOUT_BYTES, /* from a hex dump */
} Layout;

typedef struct {
    const char *name;
    Layout layout;
} Format;

/* Marks of a record, in the bits above those of a WireMessage. */
enum {
    RECORD_REPEAT = 1 << 20,    /* it repeats or quotes a message */
    RECORD_FRAGMENT = 1 << 21,  /* it is a later fragment of a datagram */
    RECORD_TUNNEL = 1 << 22,    /* the addresses and the length are a tunnel's */
    RECORD_TIMESTAMP = 1 << 23, /* its TCP header has that option */
    RECORD_IPV6 = 1 << 24,
    RECORD_IPV6_FRAGMENT = 1 << 25,
    RECORD_FRESH = 1 << 26, /* it does not go on with the last packet */
    RECORD_MARKS = 127 << 20,
};

/* What the framing says of the text that follows it. A zeroed LogRecord says nothing. */
typedef struct {
    const Format *format;
    Stamp stamp;
    Endpoint source, destination;
    uint64_t hosts, ports; /* hashes of both as written, which may be names or masks */
    Transport transport;
    uint32_t flags;
    uint64_t length;   /* of the message or the packet's payload; 0 if not stated */
    uint64_t position; /* in the TCP stream; 0 if not stated */
    bool used;         /* a message has taken it */
} LogRecord;

typedef enum {
    FRAMING_OPENS,   /* starts a record */
    FRAMING_ADDS,    /* adds to a record of its format, or else starts one */
    FRAMING_DETAIL,  /* adds to a record of its format, and means nothing outside one */
    FRAMING_CLOSES,  /* ends any record */
    FRAMING_FOOTER,  /* ends a record of its format */
    FRAMING_ELISION, /* says that lines were left out */
    FRAMING_SUMMARY, /* tells of a message that the log does not hold */
} FramingKind;

typedef struct {
    const Format *format;
    FramingKind kind;
    const char *expression;
    uint32_t flags;
    Transport transport;
} Framing;

/* The framing that a line is, given the record that it stands in; or NULL. */
const Framing *framing_find(Slice text, const LogRecord *current, RegexMatch *match);
/* Whether the framing starts a new record. */
bool framing_opens(const Framing *framing, const LogRecord *current);
void framing_apply(const Framing *framing, const RegexMatch *match, LogRecord *record);
/* Reads "192.0.2.1:5060" or "[2001:db8::1]:5060"; what is no address stays unknown. */
Endpoint endpoint_from_log(Slice text);
Transport transport_from_log(Slice name);

static inline bool record_is_packet(const LogRecord *record)
{
    return record->format && record->format->layout >= LAYOUT_NGREP;
}
