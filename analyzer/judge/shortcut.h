/* Nearly every row of a day's traffic holds, in a whole message, in a way that is plain to see.
 * A shortcut finds that at a fraction of the cost of check_value(), and gives no more than the
 * verdict. Whatever is not plain is left to check_value(); a test holds both to the same results.
 */
#pragma once

#include "judge/judging.h"

typedef enum {
    SIGHT_UNSURE,
    SIGHT_FINE, /* it passes or does not apply */
    SIGHT_DIFFERENT,
    SIGHT_UNKNOWN,
} Sight;

/* The message must be pristine, and the row have a shape. */
Sight look_at_row(const Spot *spot, const Row *row);

/* sole_value.c: what select_values() would give in a pristine message, if it is one value or none.
 * With `false` it is neither, or it is not known. */
bool sole_value(const Spot *spot, const Selector *selector, Slice *value);
