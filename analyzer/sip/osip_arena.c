/* Lets osip2 allocate from an arena. */
#include "sip/osip_arena.h"

#include <osipparser2/osip_port.h>

static _Thread_local Arena *current;

/* Each block keeps its size in front, for resize(). */
static void *allocate(size_t size)
{
    size_t *block = arena_alloc(current, sizeof(size_t) + size);
    *block = size;
    return block + 1;
}

static void *resize(void *old, size_t size)
{
    void *block = allocate(size);
    if (old) {
        size_t old_size = ((size_t *)old)[-1];
        memcpy(block, old, old_size < size ? old_size : size);
    }
    return block;
}

static void release(void *block)
{
    (void)block;
}

/* Before any thread exists. Only osip2's parsers of single values are used, and they touch no
 * other global state, so parser_init() is not needed. */
__attribute__((constructor)) static void install_allocators(void)
{
    osip_set_allocators(allocate, resize, release);
}

void osip_use_arena(Arena *arena)
{
    current = arena;
}
