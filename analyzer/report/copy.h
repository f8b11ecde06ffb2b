/* Results are borrowed, so whatever changes one copies the arrays that it changes. */
#pragma once

#include "base/arena.h"

static inline void *arena_copy_items(Arena *arena, const void *items, size_t count, size_t size)
{
    return count ? memcpy(arena_alloc(arena, count * size), items, count * size) : NULL;
}

#define ARENA_COPY(arena, items, count) arena_copy_items(arena, items, count, sizeof(*(items)))
