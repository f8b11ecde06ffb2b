/* Audio that is missing: altogether, in one direction, at the start, for a while or at the end. */
#pragma once

#include "diagnose/media/hearing.h"

void check_continuity(Hearing *hearing);
