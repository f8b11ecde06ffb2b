/* Reads a file, a pipe or a range of a file as a byte stream. */
#include "input/file_stream.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/list.h"
#include "base/memory.h"

typedef struct {
    ByteStream stream;
    int descriptor;
    uint64_t offset, left; /* of a range */
} FileStream;

static size_t fill_from_file(ByteStream *stream, char *into, size_t size)
{
    Reading *reading = stream->reading;
    ssize_t got = 0;
    while ((got = read(CONTAINER_OF(stream, FileStream, stream)->descriptor, into, size)) < 0) {
        if (errno != EINTR)
            return reading_fault(reading, FAULT_UNREADABLE, "%s", strerror(errno));
        if (reading_stopped(reading))
            return 0;
    }
    reading->stored_bytes += (size_t)got;
    if (reading->options.bytes_read)
        atomic_fetch_add(reading->options.bytes_read, (size_t)got);
    return (size_t)got;
}

static size_t fill_from_range(ByteStream *stream, char *into, size_t size)
{
    FileStream *file = CONTAINER_OF(stream, FileStream, stream);
    ssize_t got =
        pread(file->descriptor, into, size < file->left ? size : file->left, (off_t)file->offset);
    if (got < 0)
        return reading_fault(stream->reading, FAULT_UNREADABLE, "%s", strerror(errno));
    file->offset += (size_t)got;
    file->left -= (size_t)got;
    return (size_t)got;
}

static size_t read_tail(ByteStream *stream, char *into, size_t size)
{
    int descriptor = CONTAINER_OF(stream, FileStream, stream)->descriptor;
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    off_t start = status.st_size > (off_t)size ? status.st_size - (off_t)size : 0;
    ssize_t got = pread(descriptor, into, size, start);
    return got < 0 ? 0 : (size_t)got;
}

static void close_file(ByteStream *stream)
{
    close(CONTAINER_OF(stream, FileStream, stream)->descriptor);
}

ByteStream *file_stream_open(Reading *reading, const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        reading_fault(reading, FAULT_UNREADABLE, "%s", strerror(errno));
        return NULL;
    }
    FileStream *file = memory_alloc(sizeof(*file));
    *file = (FileStream){.stream = {.fill = fill_from_file,
                                    .read_tail = read_tail,
                                    .release = standard ? NULL : close_file,
                                    .reading = reading},
                         .descriptor = descriptor};
    return &file->stream;
}

ByteStream *file_stream_range(Reading *reading, int descriptor, uint64_t offset, uint64_t length)
{
    FileStream *file = memory_alloc(sizeof(*file));
    *file = (FileStream){.stream = {.fill = fill_from_range, .reading = reading},
                         .descriptor = descriptor,
                         .offset = offset,
                         .left = length};
    return &file->stream;
}
