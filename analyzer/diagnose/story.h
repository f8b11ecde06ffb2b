/* The course of one episode and what is told of it, shared by the detectors. */
#pragma once

#include "diagnose/cause.h"
#include "diagnose/outcome.h"

/* 64 x T1, after which a transaction is given up (RFC 3261 17.1), less a margin. */
#define TRANSACTION_TIME (30 * SECOND)

typedef struct {
    const Leg *leg;
    const Result *result;
    Outcome *outcome;
    Arena *arena;
    ResultKind kind;
    const LegMessage *first, *end; /* the episode */

    /* Each is NULL where the trace has none. */
    const LegMessage *request; /* the last attempt */
    const LegMessage *accept;  /* its 2xx */
    const LegMessage *refusal; /* its final response, if there is no 2xx */
    const LegMessage *ringing, *cancel, *bye;
    const Dialog *dialog; /* the one that was answered */
    bool succeeded;       /* also if only later messages show it */
    bool lossy;           /* a message shows that the capture lost another */
    bool spoke[2];        /* the trace has a message from that side (index: from_ue) */

    /* The sentences, without capital and full stop. An aside is told only if nothing broke. */
    const char *ending, *evidence, *advice, *aside;
} Story;

/* Returns whether it has explained the episode, so that no later one is asked. */
typedef bool (*Detector)(Story *story);

void story_detect(Story *story, const Detector *detectors, size_t count);

/* Names the cause, with the sentence that shows it. Returns true, for a detector to pass on. */
__attribute__((format(printf, 5, 6))) bool story_blame(Story *story, Cause cause, Party party,
                                                       uint64_t frame, const char *format, ...);
/* Keeps the first aside. Returns false, for a detector to pass on. */
__attribute__((format(printf, 2, 3))) bool story_aside(Story *story, const char *format, ...);

/* With no UE in the leg, neither side is known to be the UE or the network. */
Party story_party(const Story *story, bool ue_side);
/* That side's party if its silence after `message` is real; unknown if the capture may hide it. */
Party story_silent_party(const Story *story, const LegMessage *message, bool ue_side);
/* The CANCEL, BYE or refusal that ended it; NULL if none did. */
const LegMessage *story_closer(const Story *story);
/* How long the trace went on after the message, or TIME_UNKNOWN. */
int64_t story_watched(const Story *story, const LegMessage *message);
/* Whether the message belongs to a fork other than the one that was answered. */
bool story_other_fork(const Story *story, const LegMessage *message);
/* The attempt before this one in the episode, or NULL. */
const LegMessage *story_previous_attempt(const Story *story, const LegMessage *request);

/* TIME_UNKNOWN, which is less than any time, if either is missing or undated. */
int64_t time_between(const LegMessage *from, const LegMessage *to);
/* Whether both are dated and `to` comes less than `limit` after `from`. */
bool comes_within(const LegMessage *from, const LegMessage *to, int64_t limit);

static inline uint64_t frame_of(const LegMessage *message)
{
    return message->sip->wire->frame;
}

static inline bool same_via_branch(SipMessage *a, SipMessage *b)
{
    return slice_equal_nocase(sip_branch(a), sip_branch(b));
}

static inline bool is_octet_aligned(const SdpPayload *payload)
{
    return slice_equal(sdp_format_param(payload, SLICE("octet-align")), SLICE("1"));
}
