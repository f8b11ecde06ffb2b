/* The RTP that a trace holds of one call, and how far the trace can be trusted on it. */
#pragma once

#include "base/wire.h"

typedef struct MediaFlow MediaFlow;

/* Zeroed, it knows of nothing. */
typedef struct {
    bool is_partial; /* a limit or the snap length kept some RTP from being counted */
    bool is_shared;  /* another call used the same two ports at the same time */
    uint8_t host_count;
    Address hosts[4];        /* announced ones, with RTP of any call in the trace */
    int64_t encrypted_until; /* when ESP last came as steadily as speech during the call; or 0 */
} MediaVisibility;

typedef struct {
    const MediaFlow **flows;
    size_t flow_count, flow_capacity;
    MediaVisibility visibility;
    uint64_t dropped_packets; /* by the capturing program, in the whole file */
} CallMedia;

/* The flow must outlive `media`. */
void call_media_add_flow(CallMedia *media, const MediaFlow *flow);
void call_media_add_visibility(CallMedia *media, const MediaVisibility *visibility);
void call_media_free(const CallMedia *media);

void media_visibility_add_host(MediaVisibility *visibility, const Address *host);
bool media_visibility_has_host(const MediaVisibility *visibility, const Address *host);
