/* One result in the HTML report: what opens under its line. */
#pragma once

#include "report/ladder/ladder.h"

typedef enum {
    DETAIL_FULL,   /* the ladder, every check and every message */
    DETAIL_FAULTS, /* the ladder, and the rungs with a fault, without their passed checks */
    DETAIL_LINE,   /* the cause and the first failed checks */
} Detail;

typedef struct {
    const Result *result;
    uint64_t number;  /* from 1, in the order of the inputs; its anchor is "r" and this */
    uint64_t set_up;  /* the number of its call's set-up, or 0 */
    uint64_t example; /* the number of the first result that is like it, or 0 */
    bool novel;       /* it is the first with its cause or with one of its faults */
    Detail detail;
    Ladder ladder; /* as far as it is shown; entry_write() builds it, but not for a line */
    Arena *arena;  /* for what is needed only while it is written */
} Entry;

void entry_write(Buffer *out, Entry *entry);

/* The ladder as a table. */
void diagram_write(Buffer *out, const Entry *entry);
/* One rung's checks beside its message. */
void panel_write(Buffer *out, const Entry *entry, const Rung *rung);
/* What is wrong with a line, in a sentence. */
void panel_describe(Buffer *out, const LineMark *mark);
