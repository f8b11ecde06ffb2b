/* Makes osip2 allocate from an arena. Its allocators are global, so the arena is per thread. */
#pragma once

#include "base/arena.h"

/* Call before each use of osip2. What it returns lives as long as the arena and is never freed. */
void osip_use_arena(Arena *arena);
