/* What a line of any program says of a message: when, which way, from where and to where. */
#pragma once

#include "input/log/formats.h"

/* A zeroed Heading says nothing. */
typedef struct {
    Endpoint source, destination, local;
    uint32_t direction; /* WIRE_SENT or WIRE_RECEIVED */
    uint64_t length;
} Heading;

/* Adds what the text says, where the heading does not know it yet. False if it says nothing. */
bool heading_read(Heading *heading, Slice text);
/* Sets the route of the record if the heading tells enough of it. */
bool heading_apply(const Heading *heading, LogRecord *record);
/* A time as clocks show it, or a number of seconds since 1970 behind a label such as time=. */
bool heading_time(Slice text, Stamp *stamp, bool *labelled);
/* Takes a time such as [Time:17-10@09:00:00.040] off the end of a line. */
bool take_closing_time(Line *line, Stamp *stamp);
