/* Whether RTP that a trace lacks may have flowed all the same. */
#pragma once

#include "diagnose/media/absence.h"
#include "diagnose/media/hearing.h"

/* Why the trace cannot tell; NULL if the absence is real. `both` is for one in both directions. */
const char *doubt_about(const Hearing *hearing, const TalkTime *talk, bool from_ue,
                        const Absence *absence, bool both);
