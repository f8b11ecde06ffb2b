/* Audio that suffers from loss or jitter, at the point of capture or beyond it. */
#pragma once

#include "diagnose/media/hearing.h"

void check_quality(Hearing *hearing);
