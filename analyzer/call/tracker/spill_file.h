/* A nameless temporary file, handed out in blocks. A zeroed SpillFile is ready for use. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/uio.h>

typedef struct {
    uint32_t sector;
    uint32_t size; /* 0 for no block */
} SpillBlock;

typedef struct {
    uint32_t *sectors;
    size_t count, capacity;
} FreeBlocks;

typedef struct {
    bool is_open;
    int descriptor;
    uint32_t end;
    FreeBlocks free[32]; /* by the binary logarithm of their sectors */
} SpillFile;

/* False if the file cannot be made or the disk is full. */
bool spill_write(SpillFile *file, const struct iovec *parts, int count, SpillBlock *block);
/* Reads a block and gives its room back. False, with errno set, if it cannot. */
bool spill_take(SpillFile *file, SpillBlock block, void *into);
void spill_close(SpillFile *file);
