/* Writes gzip and zstd with libarchive. */
#include "report/compressor.h"

#include <archive.h>
#include <archive_entry.h>

#include "base/memory.h"
#include "base/slice.h"

static la_ssize_t write_packed(struct archive *archive, void *file, const void *bytes, size_t size)
{
    (void)archive;
    return fwrite(bytes, 1, size, file) == size ? (la_ssize_t)size : -1;
}

static ssize_t write_plain(void *archive, const char *bytes, size_t size)
{
    return archive_write_data(archive, bytes, size) == (la_ssize_t)size ? (ssize_t)size : 0;
}

static int end_data(void *archive)
{
    int status = archive_write_close(archive);
    archive_write_free(archive);
    return status == ARCHIVE_OK ? 0 : EOF;
}

static bool add_gzip(struct archive *archive)
{
    /* The usual level would take longer than all else, and a time would make equal runs differ. */
    return archive_write_add_filter_gzip(archive) == ARCHIVE_OK &&
           archive_write_set_options(archive, "compression-level=3,!timestamp") == ARCHIVE_OK;
}

static bool start_data(struct archive *archive, FILE *file)
{
    struct archive_entry *entry = archive_entry_new();
    if (!entry)
        memory_exhausted();
    archive_entry_set_filetype(entry, AE_IFREG);
    bool started = archive_write_set_format_raw(archive) == ARCHIVE_OK &&
                   archive_write_set_bytes_per_block(archive, 0) == ARCHIVE_OK &&
                   archive_write_open(archive, file, NULL, write_packed, NULL) == ARCHIVE_OK &&
                   archive_write_header(archive, entry) == ARCHIVE_OK;
    archive_entry_free(entry);
    return started;
}

FILE *compressor_open(const char *path, FILE *file)
{
    bool gzip = slice_ends(slice_of(path), SLICE(".gz"));
    if (!gzip && !slice_ends(slice_of(path), SLICE(".zst")))
        return NULL;
    struct archive *archive = archive_write_new();
    bool ready =
        archive &&
        (gzip ? add_gzip(archive) : archive_write_add_filter_zstd(archive) >= ARCHIVE_WARN) &&
        start_data(archive, file);
    cookie_io_functions_t functions = {.write = write_plain, .close = end_data};
    FILE *stream = ready ? fopencookie(archive, "w", functions) : NULL;
    if (!stream)
        memory_exhausted();
    return stream;
}
