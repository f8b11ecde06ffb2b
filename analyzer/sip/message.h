/* A SIP message as an index of its raw lines. Values are parsed one by one, on first use, so that
 * a broken header is a finding with a line number and never costs the whole message. */
#pragma once

#include "base/wire.h"
#include "sip/parser.h"
#include "sip/sdp.h"

typedef struct {
    Slice text;
    const SipEntry *parsed; /* use sip_entry() */
    uint32_t line;
    HeaderGrammar grammar;
} SipValue;

/* All values of one header, over all its lines. */
typedef struct {
    SipValue *items;
    uint32_t count;
    uint32_t line; /* of the header's first line; 0 if the message lacks it */
    bool damaged;  /* masked, cut or over a limit, so the values prove nothing */
    bool cut;      /* not just masked in places */
} SipValues;

typedef struct {
    Slice name, value;
    uint32_t line, last_line;
    HeaderId id;
    uint16_t next;     /* the next header of this id, counted from 1 */
    SipValues *values; /* at the first header of an id; use sip_values() */
} SipHeader;

typedef struct {
    Slice type, id, disposition;
    Slice content; /* inflated, and XML in UTF-8 */
    uint32_t line; /* of the content */
} SipPart;

typedef struct {
    const WireMessage *wire;
    SipParser *parser;
    Slice start_line;
    Slice method_name; /* for a response, that of its CSeq */
    SipMethod method;
    unsigned status; /* 0 for a request */
    Slice request_uri, version, phrase;
    uint64_t cseq;

    SipHeader *headers;
    size_t header_count;
    Slice stray_text;
    uint32_t stray_line; /* the first line among the headers that is no header; 0 if none */
    uint32_t body_line;
    Slice body;         /* as it was sent */
    size_t body_length; /* what Content-Length must state: a datagram's padding does not count */
    SipPart *parts;     /* the body itself, or the parts of a multipart body */
    size_t part_count;
    Sdp *sdp; /* NULL if there is none */

    const char *over_limit; /* the limit that cut the message; NULL if none */
    bool has_cseq;
    bool pristine; /* whole, with no line masked and no header near a limit */
    bool known_well_formed;
    bool headers_whole; /* so that the absence of a header means something */
    bool body_whole;
    bool body_encoded;     /* in a way that could not be undone, so it is not whole */
    bool multipart_broken; /* the type says multipart, but no part has the boundary */

    uint16_t first[HEADER_OTHER + 1];
    const SipEntry *parsed_uri;
} SipMessage;

SipMessage *sip_message_parse(SipParser *parser, const WireMessage *wire);

/* The first line of that header, or NULL. */
static inline const SipHeader *sip_header(const SipMessage *message, HeaderId id)
{
    return message->first[id] ? &message->headers[message->first[id] - 1] : NULL;
}

/* The value of that line as it stands, or absent. */
static inline Slice sip_header_text(const SipMessage *message, HeaderId id)
{
    return message->first[id] ? message->headers[message->first[id] - 1].value : NO_SLICE;
}

/* Never NULL. */
SipValues *sip_collect_values(SipMessage *message, HeaderId id);
static inline SipValues *sip_values(SipMessage *message, HeaderId id)
{
    SipValues *known = message->first[id] ? message->headers[message->first[id] - 1].values : NULL;
    return known ? known : sip_collect_values(message, id);
}

SipValues *sip_values_named(SipMessage *message, Slice name);

static inline const SipEntry *sip_entry(SipMessage *message, SipValue *value)
{
    if (!value->parsed)
        value->parsed = sip_parse_entry(message->parser, value->grammar, value->text);
    return value->parsed;
}

/* The first value, parsed; an empty, invalid entry if there is none. */
static inline const SipEntry *sip_first(SipMessage *message, HeaderId id)
{
    static const SipEntry none = {.label = {NULL, 0}};
    SipValues *values = sip_values(message, id);
    return values->count ? sip_entry(message, values->items) : &none;
}

const SipEntry *sip_request_uri(SipMessage *message);

/* A parameter of the first value, or absent. */
Slice sip_header_param(SipMessage *message, HeaderId id, Slice name);
/* The tag of From or To, or absent. */
static inline Slice sip_tag(SipMessage *message, HeaderId id)
{
    return sip_first(message, id)->label;
}

/* The branch of the top Via, or absent. */
static inline Slice sip_branch(SipMessage *message)
{
    return sip_first(message, HEADER_VIA)->label;
}

/* Whether a list such as Require holds the token. */
bool sip_has_token(SipMessage *message, HeaderId id, Slice token);
/* The number that the first value starts with. */
bool sip_number(const SipMessage *message, HeaderId id, uint64_t *number);
/* The seconds that a REGISTER asks for or its 200 grants: in Contact, or else in Expires. */
bool sip_expiry(SipMessage *message, uint64_t *seconds);

/* The LOG_LINE flags of a line. */
static inline uint32_t sip_line_damage(const SipMessage *message, uint32_t line)
{
    const WireMessage *wire = message->wire;
    return line - 1 < wire->log_line_count ? wire->log_lines[line - 1].flags : 0;
}

static inline bool sip_line_damaged(const SipMessage *message, uint32_t line)
{
    return sip_line_damage(message, line) != 0;
}

static inline bool sip_is_success(const SipMessage *message)
{
    return message->status >= 200 && message->status < 300;
}
