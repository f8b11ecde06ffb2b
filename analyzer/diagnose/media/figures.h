/* The `media` of a result. */
#pragma once

#include "diagnose/diagnosis.h"
#include "session/media/channel.h"

/* "UE" or "SS"; with no UE "caller" or "callee". */
const char *media_sender(const Leg *leg, bool from_ue);
/* Both directions of each m= line on which RTP was seen. */
void fill_media(Diagnosis *diag, const Channels *channels);
