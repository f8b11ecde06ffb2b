/* When audio counts as impaired. docs/media.md states each of these. */
#pragma once

#include "base/wire.h"

/* Audio that is due for less, or is absent for less at the start or the end, proves nothing. */
#define TALK_TIME (2 * SECOND)
/* EVS may leave two seconds between SID frames. */
#define SID_TALK_TIME (3 * SECOND)
/* Packets under the former terms may still be on their way. */
#define SETTLING_TIME SECOND

enum {
    LEAST_PACKETS = 10, /* lost, misdirected or of a wrong kind */
    HEAVY_LOSS_PERCENT = 3,
    STRETCH_LOSS_PERCENT = 20,
    JITTERY_PACKETS = 50,
    JITTERY_PERCENT = 5,
    ALWAYS_JITTERY_PACKETS = 250,
    /* Kernels count only some of what a capture drops. */
    DROP_FACTOR = 4,
};
