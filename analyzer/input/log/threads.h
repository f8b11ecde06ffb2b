/* Keeps the writers of a log apart, and reads the lines of each by the framing that it shows. */
#pragma once

#include "input/log/flows.h"
#include "input/log/follow.h"
#include "input/log/hex_dump.h"
#include "input/log/nearby.h"
#include "input/log/tree.h"

typedef struct {
    Writer writer;
    uint64_t last_use;
    Drafter drafter;
    Follow follow;
    Tree tree;
    LineList packet; /* the lines since the framing of a packet */
    size_t indent;   /* of that framing */
    uint8_t depth;   /* the number of its prefixes */
} Thread;

/* A zeroed Threads, once `drafts` has its input, is ready for use. */
typedef struct {
    Thread threads[LOG_THREAD_LIMIT];
    size_t count;
    uint64_t uses;
    Flows flows;
    Drafts drafts;
    Nearby nearby;
    HexDump dump;
    /* The first line that tells of a message, in case the log turns out to hold none. */
    uint32_t mention;
    const char *mention_format;
} Threads;

void threads_add(Threads *threads, Line *line, const Prefix *prefix);
void threads_note_mention(Threads *threads, uint32_t line, const char *format);
/* The log has ended. */
void threads_finish(Threads *threads);
void threads_free(Threads *threads);
