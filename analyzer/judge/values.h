/* The values that a selector picks out of a message, and how they compare. */
#pragma once

#include "judge/judging.h"
#include "sip/limits.h"

typedef enum {
    VALUE_WORDS, /* blanks, case and leading zeros do not count */
    VALUE_TOKEN, /* case does not count */
    VALUE_EXACT,
    VALUE_HOST,
    VALUE_SENT_BY,
    VALUE_IDENTITY,
    VALUE_URI,
    VALUE_ROUTE,
    VALUE_VIA,
    VALUE_WITH_PARAMS,
    VALUE_ORIGIN, /* a whole o= line */
} ValueKind;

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
    Value items[HEADER_ENTRY_LIMIT];
} Values;

Slice pick_words(Slice text, const Selector *selector);
Slice part_of(const SipEntry *entry, const Selector *selector);
Slice after_lead(Slice value, Slice lead);
void select_values(const Spot *spot, const Selector *selector, Values *values);

/* compare.c */
bool words_equal(Slice a, Slice b);
bool is_like(Slice text, Slice pattern);
bool has_form(Slice text, Form form);
bool passes_literal_test(const Values *values, const Value *value, const Test *test);
bool lists_value(const Values *values, const Value *value, Slice wanted);
bool values_equal(const Values *own, const Value *value, const Values *others, const Value *other);
bool passes_relation(TestKind kind, const Values *own, const Value *value, const Values *others,
                     const Value *other);
