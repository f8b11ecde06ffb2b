/* A nameless temporary file, handed out in blocks. They are compressed, because the messages of a
 * call repeat each other and LZ4 is quicker than the disk. A zeroed SpillFile is ready for use. */
#pragma once

#include "base/buffer.h"

typedef struct {
    uint32_t sector;
    uint32_t stored_size; /* 0 for no block */
    uint32_t size;
} SpillBlock;

typedef struct {
    uint32_t *sectors;
    size_t count, capacity;
} FreeBlocks;

enum { SPILL_SIZE_CLASSES = 96 };

typedef struct {
    bool is_open;
    int descriptor;
    uint32_t end;
    FreeBlocks free[SPILL_SIZE_CLASSES];
    Buffer compressed;
} SpillFile;

/* False if the file cannot be made or the disk is full. */
bool spill_write(SpillFile *file, Slice bytes, SpillBlock *block);
/* Reads a block and gives its room back. False, with errno set, if it cannot. */
bool spill_take(SpillFile *file, SpillBlock block, void *into);
void spill_close(SpillFile *file);
