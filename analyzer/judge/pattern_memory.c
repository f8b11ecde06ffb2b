#include "judge/pattern_memory.h"

#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "sip/pattern.h"

enum { SIZE_LIMIT = 1536 * 1024, KEY_LIMIT = 8 * 1024 };

struct PatternMemory {
    Table patterns;
    Arena arena;
    size_t size;
    char key[sizeof(uintptr_t) + FACT_COUNT + KEY_LIMIT];
};

PatternMemory *pattern_memory_new(void)
{
    return memory_zeroed(1, sizeof(PatternMemory));
}

void pattern_memory_make_room(PatternMemory *memory)
{
    if (memory->size >= SIZE_LIMIT) {
        table_free(&memory->patterns);
        arena_reset(&memory->arena);
        memory->size = 0;
    }
}

void *pattern_memory_alloc(PatternMemory *memory, size_t size)
{
    memory->size += size;
    return arena_zeroed(&memory->arena, 1, size);
}

void pattern_memory_free(PatternMemory *memory)
{
    if (!memory)
        return;
    table_free(&memory->patterns);
    arena_free(&memory->arena);
    free(memory);
}

Pattern *pattern_of(PatternMemory *memory, const SipMessage *message, const Pattern *offer,
                    const uint8_t *slots, size_t slot_count)
{
    if (sip_pattern_room(message) > KEY_LIMIT)
        return NULL;
    uintptr_t place_of_offer = (uintptr_t)offer;
    char *end = mempcpy(memory->key, &place_of_offer, sizeof(place_of_offer));
    end = sip_write_pattern(message, mempcpy(end, slots + FIRST_FACT_SLOT, FACT_COUNT));
    if (!end)
        return NULL;
    Slice key = {memory->key, (size_t)(end - memory->key)};
    TableEntry *entry = table_find(&memory->patterns, key);
    if (entry) {
        Pattern *known = CONTAINER_OF(entry, Pattern, entry);
        known->recurs = true;
        return known;
    }
    if (memory->size >= SIZE_LIMIT)
        return NULL;
    Pattern *pattern = pattern_memory_alloc(memory, sizeof(Pattern) + slot_count);
    memcpy(pattern->slots, slots, slot_count);
    key.data = memcpy(pattern_memory_alloc(memory, key.length), key.data, key.length);
    table_insert(&memory->patterns, &pattern->entry, key);
    return pattern;
}
