/* Finds the hashes of the inputs in a file, and remembers them. */
#include "report/merge/capture_hash.h"

#include <sys/stat.h>

#include "input/walk.h"
#include "report/saved/saved.h"

typedef struct {
    CaptureHashes *hashes;
    const char *saved; /* "" for traces */
} Search;

bool is_regular_file(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static Counter *row_of(const Search *search, const char *input)
{
    CaptureHashes *hashes = search->hashes;
    return counters_get(&hashes->known,
                        counters_key(&hashes->key, search->saved, slice_of(input), NULL), SIZE_MAX);
}

static void note_input(void *context, const InputSummary *input)
{
    const Search *search = context;
    Counter *row = row_of(search, input->path);
    row->first = true;
    if (!row->label && input->sha256[0])
        row->label = arena_string(&search->hashes->known.arena, slice_of(input->sha256));
}

static void hash_members(Search *search, const char *path)
{
    Walk *walk = walk_open(path, false, &(ReadOptions){.hash = true});
    for (Member member; walk_next(walk, &member); input_free(member.input)) {
        walk_end_member(walk, &member);
        note_input(search, member.input);
    }
    walk_close(walk);
}

/* The path of a member starts with that of its archive. */
static void hash_trace(Search *search, const char *input)
{
    Buffer path = {0};
    buffer_add_string(&path, input);
    for (const char *slash; path.length && !is_regular_file(path.data);) {
        slash = strrchr(path.data, '/');
        buffer_truncate(&path, slash ? (size_t)(slash - path.data) : 0);
    }
    if (path.length)
        hash_members(search, path.data);
    buffer_free(&path);
}

const char *capture_hash(CaptureHashes *hashes, const char *saved, const char *input)
{
    Search search = {hashes, saved ? saved : ""};
    Counter *row = row_of(&search, input);
    Counter *file = saved ? row_of(&search, "") : row;
    Error ignored; /* the reading that counts tells it */
    if (file->first)
        return row->label;
    file->first = true;
    if (!saved)
        hash_trace(&search, input);
    else if (is_regular_file(saved))
        saved_read(saved, &(SavedSink){&search, .input = note_input}, &(SavedFlags){0}, &ignored);
    return row->label;
}

void capture_hashes_free(CaptureHashes *hashes)
{
    counters_free(&hashes->known);
    buffer_free(&hashes->key);
}
