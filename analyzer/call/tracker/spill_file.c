#include "call/tracker/spill_file.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/slice.h"
#include "base/temporary_file.h"

enum { SECTOR_SIZE = 1024 };

static bool open_file(SpillFile *file)
{
    file->descriptor = temporary_file_open();
    file->is_open = file->descriptor >= 0;
    return file->is_open;
}

static unsigned size_class(size_t size)
{
    unsigned order = 0;
    while (((size_t)SECTOR_SIZE << order) < size)
        order++;
    return order;
}

static bool allocate(SpillFile *file, SpillBlock *block)
{
    unsigned order = size_class(block->size);
    FreeBlocks *unused = &file->free[order];
    if (unused->count) {
        block->sector = unused->sectors[--unused->count];
        return true;
    }
    if (UINT32_MAX - file->end < UINT32_C(1) << order)
        return false;
    block->sector = file->end;
    file->end += UINT32_C(1) << order;
    return true;
}

static off_t offset_of(SpillBlock block)
{
    return (off_t)block.sector * SECTOR_SIZE;
}

bool spill_write(SpillFile *file, const struct iovec *parts, int count, SpillBlock *block)
{
    SpillBlock fresh = {0};
    for (int i = 0; i < count; i++)
        fresh.size += (uint32_t)parts[i].iov_len;
    if ((!file->is_open && !open_file(file)) || !allocate(file, &fresh))
        return false;
    if (pwritev(file->descriptor, parts, count, offset_of(fresh)) != (ssize_t)fresh.size)
        return false;
    *block = fresh;
    return true;
}

bool spill_take(SpillFile *file, SpillBlock block, void *into)
{
    FreeBlocks *unused = &file->free[size_class(block.size)];
    unused->sectors =
        memory_grow(unused->sectors, unused->count, &unused->capacity, sizeof(uint32_t));
    unused->sectors[unused->count++] = block.sector;
    errno = EIO; /* the cause of a short read */
    return pread(file->descriptor, into, block.size, offset_of(block)) == (ssize_t)block.size;
}

void spill_close(SpillFile *file)
{
    if (file->is_open)
        close(file->descriptor);
    for (size_t i = 0; i < COUNT_OF(file->free); i++)
        free(file->free[i].sectors);
    *file = (SpillFile){0};
}
