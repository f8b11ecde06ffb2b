/* How a protocol claims its payloads from net/, which knows none of them itself. run/claimants.c
 * lists those that a trace is read for. */
#pragma once

#include "base/wire.h"
#include "net/aka_keys.h"

typedef enum {
    START_NO,
    START_MAYBE, /* the bytes end before it can be told */
    START_YES,
} StartMatch;

typedef enum {
    AT_BOUNDARY,      /* a connection starts here, or a message has ended */
    AT_UNKNOWN_PLACE, /* in mid-stream, or after a gap */
    AT_PIECE,         /* no more bytes will be shown, so only START_YES counts */
} StartPlace;

/* The claimant's notes on the unfinished message of a stream; zeroed for each message. */
typedef struct {
    size_t line;     /* where the first unfinished line starts */
    size_t searched; /* how far that line is known to go on */
    size_t body;     /* where it starts; 0 within the headers */
    uint64_t length;
    bool has_length; /* and nothing speaks against it */
    bool has_type;
    bool may_quote; /* the body is text or a message, so a start line in it proves nothing */
} FramingNotes;

/* How messages follow one another in TCP or TLS. After a gap, a start is looked for in each
 * segment. A protocol with a length field needs only the first two members. */
typedef struct {
    StartMatch (*starts)(Slice bytes, StartPlace place);
    /* The length of the message that `bytes` starts with, or 0 until all of it has come. */
    size_t (*find_end)(FramingNotes *notes, Slice bytes);
    /* Whether a segment may start a message with keys, which are needed too soon to wait. */
    bool (*is_urgent)(Slice segment);
    /* Whether a message whose end was not found is whole, once its stream shows no more. */
    bool (*is_whole)(const FramingNotes *notes, Slice message, bool sender_finished);
    /* The message without the keep-alives after it. */
    Slice (*trim)(const FramingNotes *notes, Slice message);
} Framing;

/* Everything passed is borrowed for the call. A message that lacks its end is passed too, with
 * WIRE_CUT. All members but `take` may be NULL. */
typedef struct {
    /* Asked of UDP, SCTP and WebSocket messages and of exported ones; they may be empty. */
    bool (*claims)(const WireMessage *message);
    const Framing *framing;
    /* Called as soon as a message is found, since the next packet may need its keys. */
    void (*preview)(const WireMessage *message, AkaKeys *keys);
    /* Called later, in the order of the trace over all claimants. */
    void (*take)(const TraceSink *sink, const WireMessage *message);
} Claimant;

/* The text protocol that a trace is read for. Only its losses get warnings and events. */
typedef struct {
    const Claimant *claimant; /* with `claims` and all of `framing` */
    const char *name;         /* also that of its WebSocket subprotocol */
    uint16_t port, tls_port, sigcomp_port;
    size_t shortest; /* of its messages */
    /* The length of the keep-alives before a message. */
    size_t (*leading_filler)(Slice bytes);
    /* Where in a whole line a message begins; absent if nowhere. */
    Slice (*find_start)(Slice line);
    /* Whether a message found after a gap is only the end of another. */
    bool (*is_remnant)(Slice message);
    /* Whether bytes from the middle of a message show this protocol. */
    bool (*resembles_middle)(Slice bytes);
} SoughtProtocol;

typedef struct {
    const SoughtProtocol *sought;
    const Claimant *const *all; /* asked in this order; ends in NULL */
} Claimants;
