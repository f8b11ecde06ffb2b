/* A bump allocator: everything in it is freed at once. A zeroed Arena is ready for use. */
#pragma once

#include <stdarg.h>

#include "base/slice.h"

typedef struct ArenaBlock ArenaBlock;

typedef struct {
    char *next;
    size_t left;
    ArenaBlock *blocks;
    ArenaBlock *spare;
} Arena;

__attribute__((returns_nonnull)) void *arena_alloc(Arena *arena, size_t size);
__attribute__((returns_nonnull)) void *arena_zeroed(Arena *arena, size_t count, size_t size);
#define ARENA_NEW(arena, type, count) ((type *)arena_zeroed(arena, count, sizeof(type)))
/* Makes room for item number `count` in an array that only this function has sized. */
__attribute__((returns_nonnull)) void *arena_grow(Arena *arena, void *items, size_t count,
                                                  size_t size);
/* Appends a zeroed item to such an array and returns its address. */
#define ARENA_APPEND(arena, items, count)                                                          \
    ((items) = arena_grow(arena, (void *)(items), count, sizeof(__typeof__(*(items)))),            \
     &(items)[(count)++])

/* A NUL-terminated copy. */
char *arena_string(Arena *arena, Slice text);
__attribute__((format(printf, 2, 3))) char *arena_printf(Arena *arena, const char *format, ...);
__attribute__((format(printf, 2, 0))) char *arena_vprintf(Arena *arena, const char *format,
                                                          va_list arguments);

/* Frees the contents but keeps some blocks for the next use. */
void arena_reset(Arena *arena);
void arena_free(Arena *arena);
