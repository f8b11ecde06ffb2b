/* Joins the printed packets of each connection: TCP segments, and fragments that come in order. */
#pragma once

#include "input/log/drafter.h"

typedef struct {
    uint64_t key, last_use;
    Drafter drafter;
    LineList unended;  /* the line that the last packet stopped in */
    bool in_draft;     /* that line is the draft's last too, in case no more comes */
    uint64_t checksum; /* of the last packet */
    uint64_t next_position;
    uint64_t stream_size;
    bool has_gap;
} Flow;

/* A zeroed Flows is ready for use. */
typedef struct {
    Flow *flows; /* room for the limit, once there is a packet */
    size_t count;
    uint64_t uses;
} Flows;

/* Takes a packet as it was printed, and empties `lines`. `after_separator` says that ngrep's "#" or
 * the end of the file came next. */
void flows_add(Flows *flows, Drafts *drafts, const LogRecord *record, LineList *lines,
               bool after_separator);
void flows_free(Flows *flows);
