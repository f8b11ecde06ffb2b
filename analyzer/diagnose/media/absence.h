/* When RTP was due in both directions, and when it did not come to where it was due. */
#pragma once

#include "diagnose/diagnosis.h"
#include "session/media/channel.h"

/* A time after the answer with no hold and no change of address. */
typedef struct {
    const Agreement *agreement; /* the first of that time */
    int64_t from, until;
} TalkTime;

typedef struct {
    int64_t from, until;
    /* The packets around it; frame 0 where it reaches the edge of the talk time. */
    RtpPlace before, after;
    uint32_t lost;
    const MediaFlow *flow; /* of `before`, else of `after`; NULL if no packet came at all */
} Absence;

typedef struct {
    TalkTime *items;
    size_t count;
} TalkTimes;

typedef struct {
    Absence *items;
    size_t count;
} Absences;

TalkTimes talk_times(const Diagnosis *diag, const Channel *channel);
/* Those of PAUSE_TIME or more, in order. */
Absences absences_in(const Diagnosis *diag, const Channel *channel, const TalkTime *talk,
                     bool from_ue);
/* Whether it goes to where the receiver's own RTP comes from. */
bool flow_is_symmetric(const Channel *channel, bool from_ue, const MediaFlow *flow);
/* Whether it goes to the port of the SDP, or to a NAT in front of it. */
bool flow_arrives(const Channel *channel, const TalkTime *talk, bool from_ue,
                  const MediaFlow *flow);

static inline int64_t absence_length(const Absence *absence)
{
    return absence->until - absence->from;
}
