/* What was worked out for earlier messages of the same pattern; see sip/pattern.h. It holds only
 * what follows from the pattern, so results do not depend on which calls came before. */
#pragma once

#include <pthread.h>

#include "base/table.h"
#include "rules/sketch.h"
#include "sip/message.h"

typedef struct {
    TableEntry entry;
    uint8_t row_slots[PATTERN_SLOT_LIMIT];
    uint8_t slots[]; /* what a message's own slots start as */
} Pattern;

typedef struct PatternMemory PatternMemory;

/* Each call that is being judged has a memory to itself. A zeroed pool needs only its lock. */
typedef struct {
    pthread_mutex_t lock;
    PatternMemory *idle;
} MemoryPool;

PatternMemory *memory_pool_take(MemoryPool *pool);
/* Its patterns are valid until then. */
void memory_pool_return(MemoryPool *pool, PatternMemory *memory);
void memory_pool_free(MemoryPool *pool);

/* The pattern of a message whose facts are in `slots`, from which a new pattern gets its own.
 * NULL if the message has none, or is too large, or the memory is full. */
Pattern *pattern_of(PatternMemory *memory, const SipMessage *message, const uint8_t *slots,
                    size_t slot_count);
