/* The files that the operands name, with folders walked in sorted order. */
#include "file_list.h"

#include <errno.h>
#include <fts.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/table.h"
#include "input/unpacked.h"

typedef struct {
    uint64_t device, inode;
} FileId;

typedef struct {
    TableEntry entry;
    FileId id;
} SeenFolder;

typedef struct {
    Options *options;
    FileList *list;
    FileId outputs[8];
    size_t output_count;
    Table folders;
    bool size_unknown;
} Walk;

static FileId id_of(const struct stat *status)
{
    return (FileId){status->st_dev, status->st_ino};
}

static void find_outputs(Walk *walk)
{
    const ReportOptions *report = &walk->options->report;
    const char *paths[] = {report->output, report->json,     report->junit,
                           report->html,   report->markdown, report->write_waivers};
    struct stat status;
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i] && stat(paths[i], &status) == 0)
            walk->outputs[walk->output_count++] = id_of(&status);
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fstat(descriptor, &status) == 0)
            walk->outputs[walk->output_count++] = id_of(&status);
}

/* A run may replace its report of last time in the folder that it reads. Any other file there stays
 * an input, so naming it as an output is refused. */
static bool is_earlier_output(const Walk *walk, const FTSENT *entry)
{
    FileId id = id_of(entry->fts_statp);
    bool is_output = false;
    for (size_t i = 0; i < walk->output_count; i++)
        is_output |= slice_equal(KEY_OF(id), KEY_OF(walk->outputs[i]));
    char bytes[512];
    Slice start = is_output ? unpacked_start(entry->fts_path, bytes, sizeof(bytes)) : NO_SLICE;
    if (!start.data)
        return false;
    return start.length == 0 ||
           (strchr("{<#", bytes[0]) && slice_find(start, SLICE("sipverdict")).data);
}

static void add_file(Walk *walk, const char *path, const struct stat *status, bool in_folder)
{
    FileList *list = walk->list;
    *ARENA_APPEND(&walk->options->arena, list->files, list->count) = (TraceFile){path, in_folder};
    strings_add(&walk->options->arena, &list->read_paths, path);
    if (status && S_ISREG(status->st_mode))
        list->bytes += (uint64_t)status->st_size;
    else
        walk->size_unknown = true;
}

static void skip(Walk *walk, const char *path, const char *cause, bool harmless)
{
    InputSummary *input = input_new(path);
    input->passed_over = harmless;
    if (harmless)
        input_warn(input, 0, "passed over: %s", cause);
    else
        input_fail(input, "%s", cause);
    input_finish(input);
    FileList *list = walk->list;
    list->skipped =
        arena_grow(&walk->options->arena, list->skipped, list->skipped_count, sizeof(void *));
    list->skipped[list->skipped_count++] = input;
}

/* Links can lead to one folder many times. */
static bool enters(Walk *walk, const FTSENT *entry)
{
    if (entry->fts_level > 0 && entry->fts_name[0] == '.') {
        skip(walk, entry->fts_path, "a hidden folder", true);
        return false;
    }
    FileId id = id_of(entry->fts_statp);
    if (table_find(&walk->folders, KEY_OF(id)))
        return false;
    SeenFolder *seen = ARENA_NEW(&walk->options->arena, SeenFolder, 1);
    seen->id = id;
    table_insert(&walk->folders, &seen->entry, KEY_OF(seen->id));
    return true;
}

static void visit(Walk *walk, FTS *tree, FTSENT *entry)
{
    switch (entry->fts_info) {
    case FTS_D:
        if (!enters(walk, entry))
            fts_set(tree, entry, FTS_SKIP);
        break;
    case FTS_DP:
    case FTS_DC:
        break;
    case FTS_F:
        if (!is_earlier_output(walk, entry))
            add_file(walk, arena_string(&walk->options->arena, slice_of(entry->fts_path)),
                     entry->fts_statp, true);
        break;
    case FTS_DEFAULT:
        skip(walk, entry->fts_path, "a device, pipe or socket", true);
        break;
    case FTS_SLNONE:
        skip(walk, entry->fts_path, "a link to a file that does not exist", false);
        break;
    default:
        skip(walk, entry->fts_path, strerror(entry->fts_errno), false);
    }
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static void add_folder(Walk *walk, const char *path)
{
    size_t before = walk->list->count + walk->list->skipped_count;
    char *roots[] = {(char *)path, NULL};
    FTS *tree = fts_open(roots, FTS_LOGICAL, by_name);
    for (FTSENT *entry; tree && (errno = 0, entry = fts_read(tree));)
        visit(walk, tree, entry);
    if (errno)
        skip(walk, path, strerror(errno), false);
    else if (walk->list->count + walk->list->skipped_count == before)
        skip(walk, path, "the folder holds no files", true);
    if (tree)
        fts_close(tree);
    table_free(&walk->folders);
}

static void add_rule_files(Walk *walk, const char *path)
{
    char *roots[] = {(char *)path, NULL};
    FTS *tree = fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL);
    Arena *arena = &walk->options->arena;
    for (FTSENT *entry; tree && (entry = fts_read(tree));) {
        Slice name = slice_of(entry->fts_path);
        if (entry->fts_level == 0 || slice_ends(name, SLICE(".xml")))
            strings_add(arena, &walk->list->read_paths, arena_string(arena, name));
    }
    if (tree)
        fts_close(tree);
}

static void add_side_files(Walk *walk)
{
    Options *options = walk->options;
    const char *paths[] = {options->esp_keys, options->tls_keys, options->report.waivers,
                           options->report.baseline, options->report.campaign};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i])
            strings_add(&options->arena, &walk->list->read_paths, paths[i]);
    for (size_t i = 0; i < options->ics_files.count; i++)
        strings_add(&options->arena, &walk->list->read_paths, options->ics_files.items[i]);
    for (size_t i = 0; i < options->rules.count; i++)
        add_rule_files(walk, options->rules.items[i]);
}

bool file_list_build(Options *options, FileList *list, Error *error)
{
    *list = (FileList){0};
    Walk walk = {.options = options, .list = list};
    find_outputs(&walk);
    size_t standard_inputs = 0;
    for (size_t i = 0; i < options->operands.count; i++) {
        const char *path = options->operands.items[i];
        bool standard = strcmp(path, "-") == 0;
        standard_inputs += standard;
        struct stat status;
        bool exists = (standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) == 0;
        if (exists && !standard && S_ISDIR(status.st_mode))
            add_folder(&walk, path);
        else
            add_file(&walk, path, exists ? &status : NULL, false);
    }
    add_side_files(&walk);
    if (walk.size_unknown)
        list->bytes = 0;
    return standard_inputs <= 1 || error_set(error, "standard input (-) can be read only once");
}

void file_list_free(FileList *list)
{
    for (size_t i = 0; i < list->skipped_count; i++)
        input_free(list->skipped[i]);
    *list = (FileList){0};
}
