/* One result in the HTML report: its line in the list and what opens under it. */
#pragma once

#include "report/ladder/ladder.h"

typedef enum {
    DETAIL_FULL,   /* the ladder, every check and every message */
    DETAIL_FAULTS, /* the ladder, and the rungs with a fault, without their passed checks */
    DETAIL_LINE,   /* the cause and the first failed checks */
} Detail;

typedef struct {
    const Result *result;
    uint64_t number; /* from 1, in the order of the inputs; its anchor is "r" and this */
    uint64_t set_up; /* the number of its call's set-up, or 0 */
    Detail detail;
    size_t procedure_key, device_key; /* the values of the filter's options */
    Arena *arena;                     /* for what is needed only while it is written */
} Entry;

void entry_write(Buffer *out, const Entry *entry);

/* Whether the rung has a panel that its arrow can open. */
bool entry_has_panel(const Entry *entry, const Rung *rung);
/* Appends "r1-step-2" or, for a message outside the procedure, "r1-message-13". */
void entry_anchor(Buffer *out, const Entry *entry, const Rung *rung);

/* The ladder as SVG. */
void diagram_write(Buffer *out, const Entry *entry, Ladder ladder);
/* One rung's checks beside its message. */
void panel_write(Buffer *out, const Entry *entry, const Rung *rung);
/* What is wrong with a line, in a sentence. */
void panel_describe(Buffer *out, const LineMark *mark);
