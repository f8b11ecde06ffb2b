/* Times as logs write them, and a clock that turns them into one rising scale. */
#pragma once

#include "base/wire.h"

typedef enum { STAMP_NONE, STAMP_TIME_ONLY, STAMP_NO_YEAR, STAMP_DATED } StampKind;

typedef struct {
    StampKind kind;
    int64_t day;  /* since 1970; without a year, the day in a leap year */
    int64_t time; /* nanoseconds since that midnight */
} Stamp;

/* Each takes a time off the start of `rest`, or leaves both arguments as they are. */
bool stamp_parse(Slice *rest, Stamp *stamp);
bool stamp_parse_epoch(Slice *rest, Stamp *stamp);
/* The first time in a text. */
bool stamp_find(Slice text, Stamp *stamp);

/* A zeroed Clock is ready for use. */
typedef struct {
    int64_t last;       /* of the times without a date */
    int64_t last_day;   /* of the dates without a year */
    int64_t year_start; /* in days */
    bool leap_year;
} Clock;

/* Adds WIRE_UNDATED to `flags` where the stamp lacks a full date. */
int64_t clock_time(Clock *clock, const Stamp *stamp, uint32_t *flags);
