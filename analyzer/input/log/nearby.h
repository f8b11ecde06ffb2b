/* The one rule for what a log of any product says near a message: its time, its direction and its
 * addresses stand on the nearest lines before it, back to the one with the time. */
#pragma once

#include "input/log/formats.h"
#include "input/log/prefix.h"

typedef struct {
    Writer writer;
    Stamp stamp; /* of its prefix, or else the one that it closed with */
    bool stamp_closes;
    bool of_message; /* it stands for lines of the message before, and has no text */
    size_t length;
    char text[LOG_NEARBY_SIZE_LIMIT];
} NearbyLine;

/* A zeroed Nearby is ready for use. */
typedef struct {
    NearbyLine lines[LOG_NEARBY_LINE_LIMIT]; /* a ring */
    size_t count;
    bool has_headings;
    bool routes_may_follow; /* a message came before any heading, so each may tell of the last */
} Nearby;

/* A line that is no part of a message. `closing` is the time that was taken off its end, or NULL.
 */
void nearby_add(Nearby *nearby, Slice text, const Prefix *prefix, const Stamp *closing);
/* A line of a message: nothing before it tells of the next one. */
void nearby_add_message_line(Nearby *nearby, const Writer *writer);
/* Whether the last line starts so. */
bool nearby_has(Nearby *nearby, Slice start);
/* Completes the record of the message that starts now, behind `lead`. A record of a known format
 * can only gain a time. Returns whether it has gained a route. */
bool nearby_describe(Nearby *nearby, const Writer *writer, Slice lead, LogRecord *record);
