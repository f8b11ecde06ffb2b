/* Nearly every row of a day's traffic holds, in a whole message, in a way that is plain to see.
 * The shortcuts see that at a fraction of the cost of checking the row, but give only its verdict.
 * Whatever is not plain is left to check_rows(), and a test holds both to the same results. */
#pragma once

#include "judge/judging.h"

typedef enum {
    SIGHT_UNSURE,
    SIGHT_DIFFERENT = TRUTH_NO,
    SIGHT_FINE = TRUTH_YES,        /* it passes or does not apply */
    SIGHT_UNKNOWN = TRUTH_UNKNOWN, /* by the nature of the trace, never by damage */
} Sight;

/* Must be true of the spot that any of the following is given. */
static inline bool has_shortcuts(const Spot *spot)
{
    return spot->sip->pristine && spot->judging->memory;
}

static inline bool is_plainly_met(Sight sight)
{
    return sight == SIGHT_FINE || sight == SIGHT_UNKNOWN;
}

/* So if it is fine, a step has its first pass. */
static inline bool always_applies(const Sketch *sketch)
{
    return sketch->shape == SHAPE_WELL_FORMED && !sketch->guard;
}

static inline Sight fine_if(bool holds)
{
    return holds ? SIGHT_FINE : SIGHT_DIFFERENT;
}

/* shortcut.c */
Truth weigh_guard(const Spot *spot, const Guard *guard);
Sight look_afresh(const Spot *spot, const Sketch *sketch);

static inline __attribute__((always_inline)) Sight look_at(const Spot *spot, const Sketch *sketch)
{
    if (sketch->guard) {
        if (spot->slots[sketch->gate] == (sketch->gate_negated ? TRUTH_YES : TRUTH_NO))
            return SIGHT_FINE;
        Truth asked = weigh_guard(spot, sketch->guard);
        if (asked == TRUTH_NO)
            return SIGHT_FINE;
        if (asked == TRUTH_UNKNOWN)
            return sketch->counts_if_unsure ? SIGHT_UNKNOWN : SIGHT_UNSURE;
    }
    Sight sight = (sketch->generic ? spot->pattern->row_slots : spot->slots)[sketch->slot];
    return sight != SIGHT_UNSURE ? sight : look_afresh(spot, sketch);
}

/* Like check_rows() when it only counts, this ends at the first difference. */
Sight look_at_all(const Spot *spot, const Sketch *sketches, size_t count);
/* Returns how many of the rows, from the first on, need no checking; it has tallied them. */
size_t skip_plain_rows(const Spot *spot, const Sketch *sketches, size_t count);

/* shortcut_value.c: one for each shape of value row. */
Sight look_at_presence(const Spot *spot, const Sketch *sketch);
Sight look_at_echo(const Spot *spot, const Sketch *sketch);
Sight look_at_lines(const Spot *spot, const Sketch *sketch);
Sight look_at_value(const Spot *spot, const Sketch *sketch);

/* sole_value.c: what select_values() gives in a pristine message, where that is one value or none.
 * Anything else is NOT_SOLE. */
#define NOT_SOLE ((Slice){NULL, 1})
Slice sole_value(const Spot *spot, const Selector *selector);
Slice sole_header_value(SipMessage *sip, const Selector *selector);

static inline bool is_sole(Slice value)
{
    return value.data || !value.length;
}

/* Whether sole_header_value() can serve for sole_value(). */
static inline bool selects_from_header(const Selector *selector)
{
    return selector->subject == SUBJECT_HEADER && selector->part != PART_COUNT;
}
