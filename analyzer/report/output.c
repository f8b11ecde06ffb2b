/* A file that is written whole or not at all. */
#include "report/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "report/compressor.h"

enum { LINK_DEPTH = 40, NAME_ATTEMPTS = 1000 };

struct Output {
    char *name;       /* as given, for messages */
    Buffer target;    /* the regular file to replace; empty when writing in place */
    Buffer temporary; /* empty while the file has no name */
    FILE *stream;
    FILE *compressor; /* in front of the stream; may be NULL */
    int failure;      /* errno of the first failed write */
};

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_input(const struct stat *file, const char *const *inputs, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct stat input;
        int failed = strcmp(inputs[i], "-") ? stat(inputs[i], &input) : fstat(STDIN_FILENO, &input);
        if (!failed && same_file(file, &input))
            return true;
    }
    return false;
}

static bool is_open_as(const struct stat *file, int descriptor)
{
    struct stat other;
    return fstat(descriptor, &other) == 0 && same_file(file, &other);
}

/* The length of the path's folder with its slash. */
static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Makes `path` absolute and free of links, although its last part need not exist. */
static bool resolve(Buffer *path)
{
    char text[PATH_MAX];
    for (int depth = 0; depth < LINK_DEPTH; depth++) {
        ssize_t length = readlink(path->data, text, sizeof(text));
        if (length <= 0)
            break;
        buffer_truncate(path, text[0] == '/' ? 0 : folder_length(path->data));
        buffer_add(path, (Slice){text, (size_t)length});
    }
    char *last = memory_copy_string(path->data + folder_length(path->data));
    buffer_truncate(path, folder_length(path->data));
    buffer_add_char(path, '.');
    bool found = realpath(path->data, text) != NULL;
    if (found) {
        buffer_truncate(path, 0);
        buffer_printf(path, "%s/%s", text, last);
    }
    free(last);
    return found;
}

static void name_descriptor(char path[32], int descriptor)
{
    snprintf(path, 32, "/proc/self/fd/%d", descriptor);
}

/* Gives a free name beside the target to the nameless file `descriptor`, or to a new file if that
 * is -1. Returns the descriptor, or -1. */
static int take_temporary_name(Output *output, int descriptor)
{
    char source[32];
    name_descriptor(source, descriptor);
    Buffer *name = &output->temporary;
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        buffer_add(name,
                   slice_take(buffer_slice(&output->target), folder_length(output->target.data)));
        buffer_printf(name, ".sipverdict-%ld-%d.tmp", (long)getpid(), attempt);
        int named = descriptor;
        if (descriptor < 0)
            named = open(name->data, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        else if (linkat(AT_FDCWD, source, AT_FDCWD, name->data, AT_SYMLINK_FOLLOW))
            named = -1;
        if (named >= 0)
            return named;
        buffer_truncate(name, 0);
        if (errno != EEXIST)
            break;
    }
    return -1;
}

/* A nameless file leaves nothing behind if the process is killed. Not every file system has them,
 * and naming one needs /proc. */
static int open_nameless(const char *target)
{
    char *folder = memory_copy_string(target);
    folder[folder_length(folder)] = '\0';
    int descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    free(folder);
    char path[32];
    name_descriptor(path, descriptor);
    if (descriptor < 0 || access(path, F_OK) == 0)
        return descriptor;
    close(descriptor);
    return -1;
}

static FILE *open_replacement(Output *output, const struct stat *existing)
{
    buffer_add_string(&output->target, output->name);
    if (!resolve(&output->target) || (existing && access(output->target.data, W_OK)))
        return NULL;
    int descriptor = open_nameless(output->target.data);
    if (descriptor < 0)
        descriptor = take_temporary_name(output, -1);
    if (descriptor < 0)
        return NULL;
    if (existing)
        fchmod(descriptor, existing->st_mode & 0777);
    return fdopen(descriptor, "wb");
}

static FILE *open_stream(Output *output, const struct stat *existing)
{
    if (existing && is_open_as(existing, STDOUT_FILENO) && !S_ISCHR(existing->st_mode))
        return stdout;
    if (existing && (!S_ISREG(existing->st_mode) || is_open_as(existing, STDERR_FILENO)))
        return fopen(output->name, "abe");
    return open_replacement(output, existing);
}

Output *output_open(const char *path, const char *const *inputs, size_t input_count, Error *error)
{
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "standard output" : path;
    struct stat file;
    bool exists = (standard ? fstat(STDOUT_FILENO, &file) : stat(path, &file)) == 0;
    if (!exists && (errno != ENOENT || !*path)) {
        error_set(error, "%s: cannot write: %s", name, strerror(errno));
        return NULL;
    }
    if (exists && S_ISREG(file.st_mode) && is_input(&file, inputs, input_count)) {
        error_set(error, "%s: is also an input; write the output to another file", name);
        return NULL;
    }
    Output *output = memory_zeroed(1, sizeof(*output));
    output->name = memory_copy_string(name);
    output->stream = standard ? stdout : open_stream(output, exists ? &file : NULL);
    if (output->stream) {
        output->compressor = compressor_open(path, output->stream);
        return output;
    }
    error_set(error, "%s: cannot write: %s", name, strerror(errno));
    output_abandon(output);
    return NULL;
}

FILE *output_stream(const Output *output)
{
    return output->compressor ? output->compressor : output->stream;
}

bool output_replaces(const Output *output)
{
    return output->target.length && access(output->target.data, F_OK) == 0;
}

bool output_same(const Output *a, const Output *b)
{
    return a->stream == b->stream ||
           (a->target.length && slice_equal(buffer_slice(&a->target), buffer_slice(&b->target)));
}

static bool fail(const Output *output, Error *error)
{
    return error_set(error, "%s: cannot write: %s", output->name,
                     strerror(output->failure ? output->failure : errno));
}

bool output_failed(Output *output)
{
    if (!output->failure && ferror(output->stream))
        output->failure = errno ? errno : EIO;
    return output->failure != 0;
}

bool output_flush(Output *output, Error *error)
{
    if (output->compressor && fclose(output->compressor) && !output_failed(output))
        output->failure = EIO;
    output->compressor = NULL;
    if (!output_failed(output))
        fflush(output->stream);
    return !output_failed(output) || fail(output, error);
}

static bool replace_target(Output *output)
{
    if (!output->temporary.length && take_temporary_name(output, fileno(output->stream)) < 0)
        return false;
    int closed = fclose(output->stream);
    output->stream = NULL;
    if (closed || rename(output->temporary.data, output->target.data))
        return false;
    buffer_truncate(&output->temporary, 0);
    return true;
}

bool output_commit(Output *output, Error *error)
{
    bool done = output_flush(output, error) &&
                (!output->target.length || replace_target(output) || fail(output, error));
    output_abandon(output);
    return done;
}

void output_abandon(Output *output)
{
    if (!output)
        return;
    if (output->compressor)
        fclose(output->compressor);
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary.length)
        unlink(output->temporary.data);
    buffer_free(&output->target);
    buffer_free(&output->temporary);
    free(output->name);
    free(output);
}
