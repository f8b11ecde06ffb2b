/* SDP under which the audio cannot work, whether or not the trace has RTP. */
#pragma once

#include "diagnose/media/hearing.h"

extern const Cause CAUSE_EVENT_CLOCK;

/* Opus is commonly paired with events of 8000 Hz, and its implementations expect that. */
static inline bool codec_needs_own_events(const SdpPayload *codec)
{
    return codec->rate.length && !slice_equal_nocase(codec->codec, SLICE("opus"));
}

bool detect_never_two_way(Diagnosis *diag);
/* Returns whether an address is unusable. */
bool check_addresses(Hearing *hearing);
void check_event_clock(Hearing *hearing);
