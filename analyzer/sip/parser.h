/* The messages of a call repeat most values, so each is parsed once. */
#pragma once

#include "sip/entry.h"

enum { REMEMBERED_ENTRIES = 32, REMEMBERED_HOPS = 8 };

/* A Via without its branch, which is all that changes from one request to the next. */
typedef struct {
    const SipEntry *entry;
    Slice before, after;
} SipHop;

/* Shared by the messages of a call. It starts zeroed, but for the arena. */
typedef struct {
    Arena *arena;
    const SipEntry *remembered[GRAMMAR_AUTH + 1][REMEMBERED_ENTRIES];
    size_t remembered_count[GRAMMAR_AUTH + 1];
    SipHop hops[REMEMBERED_HOPS];
    size_t hop_count;
    const SipEntry *last_uri;
    size_t inflated; /* bytes, of all bodies so far */
} SipParser;

/* These give what sip_read_entry() and sip_read_uri() do. */
const SipEntry *sip_parse_entry(SipParser *parser, HeaderGrammar grammar, Slice text);
const SipEntry *sip_parse_uri(SipParser *parser, Slice text);
