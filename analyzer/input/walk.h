/* Goes through the captures and logs in one file, however they are packed. */
#pragma once

#include "base/input_summary.h"
#include "input/byte_stream.h"
#include "input/sniff.h"

typedef struct Walk Walk;

typedef struct {
    InputSummary *input; /* the caller's from now on */
    ByteStream *stream;  /* NULL if it is no trace or is unreadable; `input` says which */
    ContentKind kind;    /* pcap, pcapng or text */
    bool optional;       /* found in a folder or an archive, so it need not be a trace */
    bool in_archive;
    bool expected; /* its name promises a capture or an archive */
} Member;

Walk *walk_open(const char *path, bool in_folder, const ReadOptions *options);
/* Yields at least one member. Call walk_end_member() on each before asking for the next. */
bool walk_next(Walk *walk, Member *member);
/* Adds the hash to the member's summary, and why its bytes ended early if they did. */
void walk_end_member(Walk *walk, const Member *member);
void walk_close(Walk *walk);

/* Says why a member is no trace: as its error, or in a note if it is optional. One that was
 * expected to be a trace is then incomplete. */
void member_refuse(const Member *member, const char *reason);
