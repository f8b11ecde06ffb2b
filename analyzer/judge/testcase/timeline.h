/* The messages of one phone, in order across its calls. */
#pragma once

#include "judge/eval/evaluator.h"
#include "session/session.h"

/* One of the phone's calls, registrations or subscriptions. */
typedef struct {
    const Leg *leg;
    Evaluator *eval;          /* use track_evaluator() */
    uint32_t initial_methods; /* a bit for the SipMethod of each request outside a dialog */
    LegMessage *answered;     /* from here on a call is up; may be NULL */
    LegMessage *ended;        /* its BYE, or the refusal of its last INVITE; may be NULL */
    int64_t skew;             /* by how much the UE's time stamps are behind, as any leg shows */
    size_t busy_until;        /* messages before this index lie in a run of the test case at hand */
} Track;

/* A message and its track. Without a message, the track is where it was expected, if known. */
typedef struct {
    Track *track;
    LegMessage *message;
} Moment;

typedef struct {
    const Session *session;
    const EvalSettings *settings;
    Arena *arena;
    Track *tracks; /* in the order in which they began */
    size_t count;
    int64_t ue_seen_until; /* its last message, or TIME_UNKNOWN */
    /* By step of the test case at hand; all evaluators share them. */
    LegMessage **matched;
    Evaluator **matched_in;
} Timeline;

Timeline *timeline_new(const EvalSettings *settings, const Session *session, Arena *arena);
Evaluator *track_evaluator(const Timeline *timeline, Track *track);

/* Both must have a message. */
bool comes_before(Moment a, Moment b);
/* The index of the track's first message after the moment; 0 if that has no message. */
size_t first_after(const Track *track, Moment moment);
/* Whether the call was answered before the moment, and not yet released. */
bool call_is_up(Track *call, Moment moment);
/* Whether a message of the UE may be missing from the moment up to that time. In `home`, which may
 * be NULL, a later gap in CSeq counts too. */
bool may_have_lost(const Timeline *timeline, Track *home, Moment from, int64_t until);
/* "INVITE in frame 12" */
const char *name_message(Arena *arena, const LegMessage *message);
