/* What was worked out for earlier messages of the same pattern; see sip/pattern.h. It holds only
 * what follows from the pattern, so results do not depend on which calls came before. */
#pragma once

#include "base/table.h"
#include "judge/judge.h"
#include "rules/sketch.h"
#include "sip/message.h"

typedef struct Agenda Agenda;

typedef struct {
    TableEntry entry;
    const Agenda *agendas;
    bool recurs; /* so that an agenda is worth making */
    uint8_t row_slots[PATTERN_SLOT_LIMIT];
    uint8_t slots[]; /* what a message's own slots start as */
} Pattern;

/* Starts afresh if the memory is full; the common patterns are soon learnt again. */
void pattern_memory_make_room(PatternMemory *memory);

/* Room that lasts as long as the patterns do. */
void *pattern_memory_alloc(PatternMemory *memory, size_t size);

/* The pattern of a message whose facts are in `slots`, from which a new pattern gets its own.
 * That of an answer also holds the pattern of its `offer`, which is NULL for any other message.
 * NULL if the message has none, or is too large, or the memory is full. */
Pattern *pattern_of(PatternMemory *memory, const SipMessage *message, const Pattern *offer,
                    const uint8_t *slots, size_t slot_count);
