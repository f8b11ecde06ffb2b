/* What one message of the core says went wrong, seen by itself. */
#pragma once

#include "diagnose/core/sighting.h"

Sighting core_classify(const CoreRecord *record);
