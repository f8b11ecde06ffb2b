/* The modes of AMR, AMR-WB and EVS that an offer and its answer allow. */
#pragma once

#include "rtp/speech.h"
#include "session/media/agreement.h"

typedef struct {
    FrameTypes types;
    const char *name; /* of the parameter that leaves out the others */
    Slice value;
    const LegMessage *message;
} ModeLimit;

/* The first limit that `used` breaks; its message is NULL if there is none. The payloads are the
 * two sides' for this codec (index: from_ue), and may be NULL. */
ModeLimit broken_mode_limit(const Agreement *agreement, const SdpPayload *const payloads[2],
                            bool from_ue, Codec codec, FrameTypes used);
