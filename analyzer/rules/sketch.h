/* A row as the judge's shortcuts read it. A call visits about a thousand rows, and in this form
 * those of several procedures fit into a core's cache together. */
#pragma once

#include "rules/model.h"

enum { PATTERN_SLOT_LIMIT = 2048 }; /* the rows beyond it are worked out each time */

typedef enum {
    SHAPE_OTHER,    /* there is no shortcut */
    SHAPE_PRESENCE, /* a header is there, or is not */
    SHAPE_ECHO,     /* a header, or a part of it, is as in one other message */
    SHAPE_LINES,    /* SDP lines are held against literals */
    SHAPE_VALUE,    /* any other value row; the rest are the other kinds of row */
    SHAPE_GROUP,
    SHAPE_ELSEWHERE,
    SHAPE_ANY,
    SHAPE_SDP,
    SHAPE_MEDIA,
    SHAPE_CODEC,
    SHAPE_WELL_FORMED,
    SHAPE_HOLDS,
    SHAPE_UNCHECKED,
} Shape;

typedef struct {
    Expression when, cause;
} Guard;

struct Sketch {
    Shape shape : 8;
    HeaderId header : 8;
    bool absent : 1, if_present : 1, in_sdp : 1;
    bool counts_if_unsure : 1; /* an unknown guard makes some row unknown */
    bool gate_negated;
    bool generic; /* as a Condition is, apart from its guard; `slot` is then one of the pattern's */
    uint16_t slot; /* shared by the rows that ask the same of a message */
    uint16_t gate; /* the slot of a term that the guard cannot hold without */
    uint32_t child_count;
    const Guard *guard; /* NULL if the row is always asked */
    const Row *like;    /* the first row that asks the same, under whatever guard */
    const Sketch *children;
};

/* Whether it follows from the facts and the pattern of a message. */
bool terms_are_generic(const Expression *expression);

bool row_looks_at(const Row *row, Origin origin);

static inline Rows one_row(const Rows *rows, size_t index)
{
    return (Rows){&rows->items[index], 1, &rows->sketches[index]};
}
