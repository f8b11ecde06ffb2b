/* Decides whether trouble in the core explains how an episode went. */
#pragma once

#include "diagnose/core/sighting.h"

/* Returns whether it has named the cause. */
bool core_blame(Diagnosis *diag, Sightings *all);
