/* Writes compressed blocks to a temporary file, and reuses the room of those read back. */
#include "session/tracker/spill_file.h"

#include <errno.h>
#include <lz4.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/temporary_file.h"

enum { SECTOR_SIZE = 256, EXACT_CLASSES = 64, LZ4_ACCELERATION = 12 };

static bool open_file(SpillFile *file)
{
    file->descriptor = temporary_file_open();
    file->is_open = file->descriptor >= 0;
    return file->is_open;
}

/* Small blocks fit closely, so that the file has no holes. Large ones take a power of two. */
static uint32_t sectors_of(unsigned size_class)
{
    return size_class <= EXACT_CLASSES ? size_class
                                       : (uint32_t)EXACT_CLASSES << (size_class - EXACT_CLASSES);
}

static unsigned class_of(SpillBlock block)
{
    uint32_t sectors = (block.stored_size + SECTOR_SIZE - 1) / SECTOR_SIZE;
    unsigned size_class = sectors < EXACT_CLASSES ? sectors : EXACT_CLASSES;
    while (sectors_of(size_class) < sectors)
        size_class++;
    return size_class;
}

static bool allocate(SpillFile *file, SpillBlock *block)
{
    unsigned size_class = class_of(*block);
    FreeBlocks *unused = &file->free[size_class];
    if (unused->count) {
        block->sector = unused->sectors[--unused->count];
        return true;
    }
    block->sector = file->end;
    return !__builtin_add_overflow(block->sector, sectors_of(size_class), &file->end);
}

static off_t offset_of(SpillBlock block)
{
    return (off_t)block.sector * SECTOR_SIZE;
}

bool spill_write(SpillFile *file, Slice bytes, SpillBlock *block)
{
    int room = LZ4_compressBound((int)bytes.length);
    char *compressed = buffer_reserve(&file->compressed, (size_t)room);
    int size = LZ4_compress_fast(bytes.data, compressed, (int)bytes.length, room, LZ4_ACCELERATION);
    SpillBlock fresh = {.stored_size = (uint32_t)size, .size = (uint32_t)bytes.length};
    if ((!file->is_open && !open_file(file)) || !allocate(file, &fresh) ||
        pwrite(file->descriptor, compressed, fresh.stored_size, offset_of(fresh)) != size)
        return false;
    *block = fresh;
    return true;
}

bool spill_take(SpillFile *file, SpillBlock block, void *into)
{
    FreeBlocks *unused = &file->free[class_of(block)];
    unused->sectors =
        memory_grow(unused->sectors, unused->count, &unused->capacity, sizeof(uint32_t));
    unused->sectors[unused->count++] = block.sector;
    char *compressed = buffer_reserve(&file->compressed, block.stored_size);
    int size = (int)block.stored_size;
    errno = EIO; /* the cause of a short or garbled read */
    return pread(file->descriptor, compressed, block.stored_size, offset_of(block)) == size &&
           LZ4_decompress_safe(compressed, into, size, (int)block.size) == (int)block.size;
}

void spill_close(SpillFile *file)
{
    if (file->is_open)
        close(file->descriptor);
    for (size_t i = 0; i < COUNT_OF(file->free); i++)
        free(file->free[i].sectors);
    buffer_free(&file->compressed);
    *file = (SpillFile){0};
}
