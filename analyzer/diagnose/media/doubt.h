/* Whether RTP that a trace lacks may have flowed all the same. */
#pragma once

#include "diagnose/media/absence.h"
#include "diagnose/media/hearing.h"

/* NULL if the absence is real. Else why the trace cannot tell, or "" if it holds no media of this
 * call at all and so raises no question. `both` is for an absence in both directions. */
const char *doubt_about(const Hearing *hearing, const TalkTime *talk, bool from_ue,
                        const Absence *absence, bool both);
