/* The part of a report that waits for the end of the run. */
#include "report/spool.h"

#include <errno.h>

#include "base/temporary_file.h"

enum { MEMORY_SIZE = 256 * 1024 };

static FILE *open_unlinked(void)
{
    int descriptor = temporary_file_open();
    return descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
}

void buffer_drain(Buffer *buffer, FILE *out)
{
    if (buffer->length)
        fwrite(buffer->data, 1, buffer->length, out);
    buffer_truncate(buffer, 0);
}

void spool_settle(Spool *spool)
{
    if (spool->text.length < MEMORY_SIZE)
        return;
    if (!spool->file && !spool->failure)
        spool->file = open_unlinked();
    if (spool->file && !spool->failure)
        buffer_drain(&spool->text, spool->file);
    if (!spool->failure && (!spool->file || fflush(spool->file) || ferror(spool->file)))
        spool->failure = errno ? errno : EIO;
    buffer_truncate(&spool->text, 0);
}

bool spool_replay(Spool *spool, void (*take)(void *context, Slice block), void *context,
                  Error *error)
{
    if (spool->file && !spool->failure) {
        Buffer block = {0};
        rewind(spool->file);
        while (!feof(spool->file) && !ferror(spool->file)) {
            char *room = buffer_reserve(&block, MEMORY_SIZE);
            take(context, (Slice){room, fread(room, 1, MEMORY_SIZE, spool->file)});
        }
        spool->failure = ferror(spool->file) ? EIO : 0;
        buffer_free(&block);
    }
    if (spool->failure)
        return error_set(error, "a temporary file in %s: %s; set TMPDIR to another folder",
                         temporary_folder(), strerror(spool->failure));
    take(context, buffer_slice(&spool->text));
    return true;
}

static void write_block(void *out, Slice block)
{
    if (!ferror(out))
        fwrite(block.data, 1, block.length, out);
}

bool spool_copy(Spool *spool, FILE *out, Error *error)
{
    return spool_replay(spool, write_block, out, error);
}

void spool_free(Spool *spool)
{
    if (spool->file)
        fclose(spool->file);
    buffer_free(&spool->text);
    *spool = (Spool){0};
}
