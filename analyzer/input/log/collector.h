/* Sorts the lines of one writer or one connection into drafts, at each start line. */
#pragma once

#include "input/log/draft.h"
#include "input/log/prefix.h"

/* A zeroed Collector is ready for use. It must not move while it has a draft. */
typedef struct {
    LogRecord record;
    Draft *draft;
    LineList split_start; /* what may be the first pieces of a start line */
} Collector;

/* Ends the message, and gives the next one this framing. */
void collector_begin(Collector *collector, const LogRecord *record);
/* True if the line starts a message. */
bool collector_add(Collector *collector, Drafts *drafts, const Line *line, const Prefix *prefix);
/* The log has ended. */
void collector_finish(const Collector *collector, InputSummary *input);
void collector_free(Collector *collector);
