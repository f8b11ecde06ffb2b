/* The files that the operands name, with folders walked in sorted order. */
#pragma once

#include "options.h"
#include "run/trace.h"

typedef struct {
    TraceFile *files;
    size_t count;
    uint64_t bytes; /* of all files; 0 if one is a pipe */
    /* Finished inputs for what a folder holds that cannot be read, such as a closed subfolder. */
    InputSummary **skipped;
    size_t skipped_count;
    Strings read_paths; /* the files, rules, keys and all else that no output may replace */
} FileList;

/* The list lives in the options' arena, apart from what file_list_free() frees. */
bool file_list_build(Options *options, FileList *list, Error *error);
void file_list_free(FileList *list);
