/* What a pattern leaves open of a list of rows. The rest holds for every message of the pattern,
 * so those after the first need not visit it. */
#pragma once

#include "judge/judging.h"

typedef struct {
    Sketch sketch; /* of the row, or of one within it; without a guard that is known to hold */
    size_t row;
} AgendaItem;

struct Agenda {
    const Agenda *next; /* of the same pattern */
    const void *list;   /* what it was made from */
    size_t count;
    AgendaItem items[];
};

/* The list is `count` sketches, or else those that `chosen` names. NULL if it is empty, or the
 * message is the first of its pattern or has none. */
const Agenda *agenda_for(const Spot *spot, const Sketch *sketches, const uint32_t *chosen,
                         size_t count);
/* Finds the next row that is not plainly met; false if there is none. `*at` starts as 0. */
bool next_open_row(const Spot *spot, const Agenda *agenda, size_t *at, size_t *row);
