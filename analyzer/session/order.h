/* Puts the messages of a leg into the order in which they caused each other. The trace's own order
 * is left alone unless it is impossible, as with swapped frames or one clock for each direction. */
#pragma once

#include "session/leg.h"

/* Before the links are made. Sets Leg.reordered and Leg.skew. */
void leg_order(Leg *leg, Arena *arena);
