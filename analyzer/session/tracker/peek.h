/* A quick look at a message: just enough to file it. Nothing here rejects a message. */
#pragma once

#include "base/wire.h"
#include "sip/scan.h"

typedef enum {
    PEEK_OTHER,
    PEEK_INVITE,
    PEEK_ACK,
    PEEK_BYE,
    PEEK_IN_SESSION, /* PRACK, UPDATE, INFO */
    PEEK_REGISTER,
    PEEK_SUBSCRIBE,
    PEEK_MESSAGE,
    PEEK_NOTIFY,
    PEEK_REFER,
} PeekMethod;

/* Values are those of the first header of each name, trimmed, and absent if there is none. */
typedef struct {
    unsigned status;   /* 0 for a request */
    PeekMethod method; /* for a response, from CSeq */
    uint64_t sequence;
    Slice after_method; /* the rest of a request line */
    Slice call_id, from, to, via;
    bool several_vias;
    bool has_challenge;
    Slice headers, body;
} Peek;

void peek_message(const WireMessage *message, Peek *peek);

/* The value of the first header of this name. `compact` may be 0. */
Slice peek_header(const Peek *peek, Slice name, char compact);
/* The text from the value of the next parameter `name=` on, or absent. */
Slice peek_find_parameter(Slice text, Slice name);
/* That value alone, without quotes. */
Slice peek_parameter(Slice text, Slice name);
Slice peek_tag(Slice from_or_to);
/* The URI of a From, To or Contact value. */
Slice peek_uri(Slice value);
/* The user or number of such a value, or of a bare URI; its host if it has none. */
Slice peek_user(Slice value);
/* The "host:port" of a URI, and of a Via value. */
Slice peek_uri_host_port(Slice uri);
Slice peek_via_host_port(Slice via);
/* Unknown for a name or a masked address. */
Address peek_address(Slice host_port);
/* The host that sent the transaction's request. Where a log hides it, Via tells. */
Address peek_client(const WireMessage *message, const Peek *peek);

/* Overwrites the values of the ck and ik parameters (TS 24.229 7.2A.1). */
void peek_blank_keys(char *text, size_t length);
