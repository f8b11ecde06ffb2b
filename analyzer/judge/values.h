/* The values that a selector picks out of a message, and how they compare. */
#pragma once

#include "judge/judging.h"
#include "sip/limits.h"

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

static inline const SdpSection *section_at(const Spot *spot)
{
    return spot->media ? &spot->media->section : &spot->sip->sdp->session;
}

/* A value such as `application/sdp;charset=UTF-8`, without its parameters. */
static inline Slice token_of(Slice value)
{
    return slice_trim(slice_cut(&value, ';'));
}

Slice number_text(const Spot *spot, uint64_t number);
Slice pick_words(Slice text, const Selector *selector);
static inline Slice words_of(Slice value, const Selector *selector)
{
    return selector->first_word ? pick_words(value, selector) : value;
}

Slice part_of(const SipEntry *entry, const Selector *selector);
/* An SDP line's value after the selector's leading words; absent if it lacks them or the key. */
Slice line_value(const SdpLine *line, const Selector *selector);
void select_values(const Spot *spot, const Selector *selector, Values *values);

/* compare.c */
bool words_equal(Slice a, Slice b);
/* For the kinds of value that need no parsing. */
bool text_passes(Slice text, const Test *test);
bool texts_relate(TestKind test, ValueKind kind, Slice text, Slice other);
bool passes_literal_test(const Values *values, const Value *value, const Test *test);
bool lists_value(const Values *values, const Value *value, Slice wanted);
bool values_equal(const Values *own, const Value *value, const Values *others, const Value *other);
bool passes_relation(TestKind kind, const Values *own, const Value *value, const Values *others,
                     const Value *other);
