/* Opens a file through its compression, if it has any. */
#include "input/unpacked.h"

#include "input/file_stream.h"

enum { MAGIC_SIZE = 16 }; /* enough to tell every compression */

void unpacked_open(UnpackedFile *file, const char *path)
{
    *file = (UnpackedFile){0};
    file->stream = file_stream_open(&file->reading, path);
    if (!file->stream)
        return;
    Content content = sniff(slice_take(byte_stream_peek(file->stream, MAGIC_SIZE), MAGIC_SIZE));
    if (!content_is_container(content.kind) || content_is_archive(content.kind))
        return;
    const char *name = NULL;
    file->packed = file->stream;
    file->container = container_open(file->packed, content);
    file->stream = container_next(file->container, &name);
    if (!file->stream)
        reading_fault(&file->reading, FAULT_UNREADABLE, "the %s data is empty", content.name);
}

void unpacked_close(UnpackedFile *file)
{
    byte_stream_free(file->stream);
    container_free(file->container);
    byte_stream_free(file->packed);
}

Slice unpacked_start(const char *path, char *bytes, size_t size)
{
    UnpackedFile file;
    unpacked_open(&file, path);
    Slice start = file.stream ? slice_take(byte_stream_peek(file.stream, size), size) : NO_SLICE;
    if (start.length || (file.stream && !file.reading.fault))
        start.data = memcpy(bytes, start.data, start.length);
    else
        start = NO_SLICE;
    unpacked_close(&file);
    return start;
}
