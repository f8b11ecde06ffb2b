/* A call as one UE saw it: the messages of its own hop, with copies gone and repeats folded,
 * linked into transactions and dialogs. */
#pragma once

#include "session/parties.h"

typedef struct LegMessage LegMessage;
typedef struct TiedParties TiedParties;

/* A forked INVITE makes several. Where the UE is the callee there is only one. */
typedef struct {
    Slice callee_tag;
    LegMessage *creator;  /* the first response with that tag; NULL if the trace lacks it */
    LegMessage *answered; /* the 2xx to the first request; may be NULL */
    /* The latest so far, for each side (index: from_ue), while the links are being made. */
    LegMessage *last_request[2], *last_sdp[2], *last_reliable[2], *last_contact[2];
    LegMessage *open_offer;
} Dialog;

typedef enum { SDP_NONE, SDP_OFFER, SDP_ANSWER, SDP_REPEAT /* or of a refusal */ } SdpRole;

/* Every link is NULL where the trace lacks the other message. */
struct LegMessage {
    SipMessage *sip;
    size_t index; /* in Leg.messages */
    bool from_ue;
    bool reliable; /* a provisional response that asks for a PRACK */
    bool initial;  /* a request outside a dialog: it has no To tag */
    uint32_t repeats;
    int64_t last_time;                        /* of its last repeat */
    int64_t shortest_interval, last_interval; /* between its repeats; 0 if not known */
    Dialog *dialog;                           /* NULL for an initial request and its 100 */

    LegMessage *request;           /* of a response; for ACK and CANCEL their INVITE */
    LegMessage *final;             /* of a request: its first final response */
    LegMessage *last_response;     /* of a request */
    LegMessage *previous_response; /* of a response: the one before it, to the same request */
    LegMessage *acknowledged;      /* of a PRACK or ACK: the response */
    LegMessage *acknowledgement;   /* of a response: its PRACK or ACK */

    /* In the same dialog, before this message. ACK and CANCEL do not count as previous. */
    LegMessage *previous_request;  /* from the same side */
    LegMessage *previous_reliable; /* from the same side, for the same request */
    LegMessage *previous_sdp;      /* from the same side */
    LegMessage *previous_contact;  /* from the same side: the last message with a Contact */
    LegMessage *peer_request, *peer_sdp, *peer_contact; /* the other side's last */

    SdpRole sdp_role;
    LegMessage *offer;  /* of an answer */
    LegMessage *answer; /* of an offer: the last one, if it was forked */

    /* It shows that the capture lost an earlier message: it answers or acknowledges one that is
     * not there, or its CSeq skips a number. */
    bool shows_loss;
};

/* The messages of the registration that was in force; all NULL if the trace has none, or
 * it had expired. */
typedef struct {
    SipMessage *request, *challenge, *accept;
} LegRegistration;

/* What the UE did and was told outside this call. */
typedef struct {
    SipMessage *refusal; /* its last response with Retry-After before the call; may be NULL */
    /* The last REGISTER that was accepted before the call, and its 200, even if that has expired */
    SipMessage *last_register, *last_accept;
    /* These two are TIME_UNKNOWN unless the call has a 504 or a response with Retry-After. */
    int64_t next_register;  /* of its first REGISTER after that response, if there is one */
    int64_t hop_seen_until; /* the last SIP message of this UE or of its peer */
} LegHistory;

typedef struct {
    const Call *call;
    bool has_ue;            /* if not, "the UE" below is the side that sent the first request */
    Address ue;             /* version 0 if a log hides it */
    bool ue_calls;          /* the UE sent the first request of the call */
    bool ue_silent;         /* the trace has no message from it */
    const char *over_limit; /* what the call has too many of to be judged whole; NULL if nothing */
    LegMessage *messages;   /* each behind its cause; else in trace order */
    size_t count;
    bool reordered; /* the trace had an effect before its cause */
    int64_t skew;   /* by how much the UE's time stamps then seem to be behind; may be negative */
    int64_t t1;     /* as its repeats show it; else 2 s with a UE and 500 ms without */
    LegRegistration registration;
    LegHistory history;
    /* Every message of the call on every hop, in trace order, without immediate copies. */
    SipMessage **all_hops;
    size_t all_hops_count;
    const Parties *parties;
    TiedParties *tied; /* use leg_tied() */
} Leg;

typedef struct {
    Leg *items;
    size_t count;
} Legs;

/* One leg for each UE in the call, the caller's first; with no UE, one leg with has_ue false, or
 * none if it is tied to a UE's call. * `declared_ue` (version 0 for none) is taken for a UE without
 * further evidence. */
Legs call_legs(const Call *call, const Address *declared_ue, Arena *arena);

/* The parties of call->tied[index], parsed on first use. */
const Parties *leg_tied(const Leg *leg, size_t index);

static inline bool leg_is_request(const LegMessage *message, SipMethod method)
{
    return message->sip->status == 0 && message->sip->method == method;
}

static inline int64_t leg_time(const LegMessage *message)
{
    return message->sip->wire->time;
}

/* The method of the request that a response answers, even if its CSeq is wrong. */
static inline SipMethod leg_method(const LegMessage *message)
{
    return (message->sip->status && message->request ? message->request : message)->sip->method;
}

/* Whether its dialog was answered before it, or began before the trace. */
static inline bool leg_is_confirmed(const LegMessage *message)
{
    const Dialog *dialog = message->dialog;
    return dialog &&
           (dialog->answered ? dialog->answered->index < message->index : !dialog->creator);
}

enum { T1_PER_TRANSACTION = 64 };

/* For how long a transaction on this hop waits for its reply. */
static inline int64_t leg_transaction_time(const Leg *leg)
{
    return T1_PER_TRANSACTION * leg->t1;
}

/* Whether its next repeat would have come after its transaction's time, which proves that no reply
 * reached it. */
bool leg_timed_out(const LegMessage *message);
/* Whether bytes from that side were lost or unreadable while the message waited for its reply. */
bool leg_obscured_after(const Leg *leg, const LegMessage *message, bool from_ue);
