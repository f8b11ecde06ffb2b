/* A bump allocator: everything in it is freed at once. */
#include "base/arena.h"

#include <sanitizer/asan_interface.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

enum { BLOCK_SIZE = 64 * 1024, SPARE_BLOCKS = 32, ALIGNMENT = 8, FIRST_CAPACITY = 4 };

struct ArenaBlock {
    ArenaBlock *next;
    size_t size;
    char bytes[];
};

/* At least one byte more, so that an overrun meets a poisoned one. */
static size_t rounded_up(size_t size)
{
    return (size + ALIGNMENT) & ~(size_t)(ALIGNMENT - 1);
}

static char *add_block(Arena *arena, size_t size)
{
    ArenaBlock *block = arena->spare;
    if (block && size == BLOCK_SIZE)
        arena->spare = block->next;
    else
        block = memory_alloc(sizeof(*block) + size);
    block->next = arena->blocks;
    block->size = size;
    arena->blocks = block;
    ASAN_POISON_MEMORY_REGION(block->bytes, size);
    return block->bytes;
}

static __attribute__((noinline)) void *alloc_slowly(Arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        memory_exhausted();
    size_t rounded = rounded_up(size);
    char *start = NULL;
    if (rounded > BLOCK_SIZE / 2) {
        start = add_block(arena, rounded);
    } else {
        if (rounded > arena->left) {
            arena->next = add_block(arena, BLOCK_SIZE);
            arena->left = BLOCK_SIZE;
        }
        start = arena->next;
        arena->next += rounded;
        arena->left -= rounded;
    }
    ASAN_UNPOISON_MEMORY_REGION(start, size);
    return start;
}

void *arena_alloc(Arena *arena, size_t size)
{
    if (size >= arena->left)
        return alloc_slowly(arena, size);
    char *start = arena->next;
    arena->next += rounded_up(size);
    arena->left -= rounded_up(size);
    ASAN_UNPOISON_MEMORY_REGION(start, size);
    return start;
}

void *arena_zeroed(Arena *arena, size_t count, size_t size)
{
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total))
        memory_exhausted();
    return memset(arena_alloc(arena, total), 0, total);
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t size)
{
    /* The capacity is implied: the next power of two. */
    char *grown = items;
    if (count == 0 || (count >= FIRST_CAPACITY && (count & (count - 1)) == 0)) {
        grown = arena_alloc(arena, (count ? count * 2 : FIRST_CAPACITY) * size);
        if (count)
            memcpy(grown, items, count * size);
    }
    memset(grown + count * size, 0, size);
    return grown;
}

char *arena_string(Arena *arena, Slice text)
{
    char *copy = arena_alloc(arena, text.length + 1);
    if (text.length)
        memcpy(copy, text.data, text.length);
    copy[text.length] = '\0';
    return copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    char first_try[512];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(first_try, sizeof(first_try), format, arguments);
    size_t size = length > 0 ? (size_t)length : 0;
    char *text = NULL;
    if (size < sizeof(first_try)) {
        text = arena_string(arena, (Slice){first_try, size});
    } else {
        text = arena_alloc(arena, size + 1);
        vsnprintf(text, size + 1, format, again);
    }
    va_end(again);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

static void free_blocks(ArenaBlock *block)
{
    while (block) {
        ArenaBlock *next = block->next;
        free(block);
        block = next;
    }
}

void arena_reset(Arena *arena)
{
    size_t kept = 0;
    while (arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        if (block->size != BLOCK_SIZE || kept++ >= SPARE_BLOCKS) {
            free(block);
            continue;
        }
        ASAN_POISON_MEMORY_REGION(block->bytes, block->size);
        block->next = arena->spare;
        arena->spare = block;
    }
    arena->next = NULL;
    arena->left = 0;
}

void arena_free(Arena *arena)
{
    free_blocks(arena->blocks);
    free_blocks(arena->spare);
    *arena = (Arena){0};
}
