/* The `media` of a result. */
#pragma once

#include "diagnose/diagnosis.h"
#include "session/media/channel.h"

/* Both directions of each m= line on which RTP was seen. */
void fill_media(Diagnosis *diag, const Channels *channels);
