/* The values that a selector picks out of a message. */
#pragma once

#include "judge/eval/evaluator.h"
#include "sip/limits.h"

/* For the rarer cases, so that the common ones need not set up what only those use. */
#define OUT_OF_LINE __attribute__((noinline))

typedef struct {
    Slice text;
    SipValue *source; /* the header value that it is or stems from; NULL for any other */
    uint32_t line;
} Value;

typedef struct {
    SipMessage *message;
    ValueKind kind;
    size_t count;
    bool lacking;         /* a chosen entry lacks the part, or there is no entry */
    uint32_t holder_line; /* the line that should have held what is lacking; 0 if none */
    bool whole;           /* no further value can have been cut off */
    bool damaged;         /* a log masked or cut a line that holds one */
    const char *unknown;  /* why the trace cannot show them; NULL if it can */
    const char *inexact;  /* why a difference proves nothing; NULL if it does */
    Value items[SDP_LINE_LIMIT];
} Values;

_Static_assert(SDP_LINE_LIMIT >= HEADER_ENTRY_LIMIT,
               "no selector has more values than there is room");

void select_values(const Place *place, const Selector *selector, Values *values);
