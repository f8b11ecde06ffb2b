/* Sorts the lines of one writer or one connection into drafts, at each start line. */
#pragma once

#include "input/log/draft.h"
#include "input/log/prefix.h"

/* A zeroed Drafter is ready for use. It must not move while it has a draft. */
typedef struct {
    LogRecord record;
    Draft *draft;
    LineList split_start; /* what may be the first pieces of a start line */
} Drafter;

/* Ends the message, and gives the next one this framing. */
void drafter_begin(Drafter *drafter, const LogRecord *record);
/* True if the line starts a message. */
bool drafter_add(Drafter *drafter, Drafts *drafts, const Line *line, const Prefix *prefix);
/* The log has ended. */
void drafter_finish(const Drafter *drafter, InputSummary *input);
void drafter_free(Drafter *drafter);
