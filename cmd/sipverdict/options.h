/* The command line, read but not yet checked against the rules or the files. */
#pragma once

#include "base/buffer.h"
#include "report/reports.h"

typedef enum {
    COMMAND_CHECK,
    COMMAND_LIST,
    COMMAND_SHOW,
    COMMAND_EXTRACT,
    COMMAND_REPORT,
    COMMAND_SUMMARY,
    COMMAND_DIFF,
    COMMAND_RULES,
    COMMAND_COUNT,
} Command;

typedef struct {
    const char **items;
    size_t count;
} Strings;

typedef struct {
    uint64_t *items;
    size_t count;
} Numbers;

typedef struct {
    Command command;
    bool command_named; /* and not check by default */
    bool help, version;
    Strings operands;

    const char *procedure, *esp_keys, *tls_keys;
    Strings rules, settings, ics_files, profiles, expected, tests, tolerances;
    Strings call_ids, outcomes; /* only diff takes two Call-IDs */
    Numbers calls, hops;
    bool simulator, join, audio;
    bool rules_as_markdown;
    unsigned jobs; /* 0 for all cores */
    ReportOptions report;
    Arena arena;
} Options;

const char *command_name(Command command);
/* Fills zeroed options, whose arena the caller frees also on failure. */
bool options_parse(Options *options, int argc, char **argv, Error *error);
/* Appends the part of --help that lists a command's options. */
void options_describe(Command command, Buffer *out);
void strings_add(Arena *arena, Strings *strings, const char *text);
