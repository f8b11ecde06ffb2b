/* Everything that a trace holds under one Call-ID, on every hop, once it is over. */
#pragma once

#include "base/wire.h"
#include "session/media/call_media.h"

/* The clocks of two taps may differ by this much. */
#define SKEW_TIME (1100 * MILLISECOND)

/* The UE's registration as it stood when the call began, on the UE's own hop. */
typedef struct {
    Address ue;
    uint64_t device;              /* tells phones at one address apart */
    bool of_sender;               /* it came with a request that this UE sent */
    bool emergency;               /* the Contact URI has the `sos` parameter */
    const WireMessage *request;   /* the last REGISTER that was accepted */
    const WireMessage *challenge; /* the 401 behind the current associations; NULL if not known */
    const WireMessage *accept;    /* its 200 */
} Registration;

typedef enum {
    CALL_ENDED,      /* released, refused or completed, and its repeats have had their time */
    CALL_TIMED_OUT,  /* silent for long while the trace went on */
    CALL_TRACE_ENDS, /* still open at the end of the trace */
    CALL_CUT_OFF,    /* a limit was reached, so later messages may be missing */
} CallEnd;

/* What followed a 504, or a response with Retry-After. Each time may be TIME_UNKNOWN. */
typedef struct {
    Address client;         /* who got it */
    int64_t next_register;  /* its first REGISTER after that */
    int64_t hop_seen_until; /* the last SIP message of the client or of its peer */
} Aftermath;

typedef struct Call Call;

struct Call {
    Slice call_id;
    /* In trace order, copies and repeats included, CK and IK blanked out. A registration also
     * holds the UE's subscription to the reg event, although that has a Call-ID of its own. */
    const WireMessage *messages;
    size_t message_count;
    const Registration *registrations; /* of the hosts that take part */
    size_t registration_count;
    const WireEvent *events; /* between hosts that exchange its messages, while it lasted */
    size_t event_count;
    CallMedia media;
    struct CoreTrail *core;             /* what the core network did for its UEs; may be NULL */
    const WireMessage *earlier_refusal; /* the last such response to the caller; may be NULL */
    Aftermath aftermath;                /* of the last one in this call */
    /* The calls that evidence ties together, this one too, as they began; none if it is alone.
     * Those with the same `request` are legs of one call; the others are linked by a transfer. */
    const Call *const *tied;
    size_t tied_count;
    uint64_t request;
    CallEnd end;
    int64_t observed_until; /* the trace's time when the call was closed, or TIME_UNKNOWN */
};
