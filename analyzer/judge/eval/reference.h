/* The other message that a rule refers to. */
#pragma once

#include "judge/eval/evaluator.h"

typedef struct {
    Evaluator *eval; /* that of its leg */
    SipMessage *sip;
    LegMessage *message; /* as in a Place */
    const Selector *selector;
    bool reversed;
} Counterpart;

enum { COUNTERPART_LIMIT = 3 };

/* Both are false if the trace lacks that message. */
bool find_origin(const Place *place, Origin origin, size_t step, Counterpart *found);
bool find_place(const Place *place, Origin origin, size_t step, Place *other);
/* Moves `other` to the same stream and codec, or payload number; false if it lacks them. */
bool enter_same_place(const Place *place, Place *other, bool by_number);
/* A value may agree with any of them. Returns their number. */
size_t find_counterparts(const Place *place, const Reference *reference, Counterpart *counterparts);
/* The place that a counterpart's values are taken from; false if its SDP lacks it. */
bool enter_counterpart(const Place *place, const Reference *reference,
                       const Counterpart *counterpart, Place *other);
/* Whether the message has no counterpart of that origin because there was none, not by a loss. */
bool is_first_of_its_kind(const Place *place, Origin origin);
/* Whether a lost message may lie between the two, so that `earlier` is not the one meant. */
bool loss_between(const Place *earlier, const Place *later, Origin origin);
