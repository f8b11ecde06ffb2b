/* Whether DNS failed for a name that the episode needed. */
#pragma once

#include "diagnose/core/sighting.h"

/* Keeps only the DNS messages of a look-up that ended the episode. Look-ups fail all the time on
 * the way from NAPTR to SRV to an address, and others ask for the same names. */
void core_sift_names(const Diagnosis *diag, Sightings *all);
