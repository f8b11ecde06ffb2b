/* The part of a leg that one procedure is about: a set-up, a hold, a release, a registration. */
#pragma once

#include "result/result.h"
#include "session/leg.h"

typedef struct {
    ResultKind kind;
    /* The request that begins it (after retries, the last attempt); NULL if the trace lacks it. */
    LegMessage *anchor;
    size_t first, end; /* indices into the leg; a call's set-up spans the whole leg */
    LegMessage *reply; /* without an anchor: the response that shows it was lost; may be NULL */
    const struct EpisodeKind *of;
} Episode;

static inline bool episode_originates(const Leg *leg, const Episode *episode)
{
    if (episode->anchor)
        return episode->anchor->from_ue;
    return episode->reply ? !episode->reply->from_ue : leg->ue_calls;
}
