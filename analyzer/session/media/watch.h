/* The state of the monitor, which monitor.c builds from SDP and routing.c fills from packets. */
#pragma once

#include "session/media/announcement.h"
#include "session/media/call_media.h"
#include "session/media/flow.h"
#include "session/media/limits.h"
#include "session/media/monitor.h"

/* The legs of a B2BUA announce one port under two Call-IDs within this time. */
#define TWIN_TIME SECOND

typedef struct PortUse PortUse;

typedef struct {
    TableEntry entry;
    Endpoint endpoint;
    PortUse *users[PORT_USER_LIMIT]; /* the newest last */
    size_t user_count;
} Port;

/* A port as one call announced it. */
struct PortUse {
    PortUse *next;
    MediaWatch *watch;
    Port *port; /* NULL once newer calls have taken it */
    int64_t since;
    uint16_t rtp_port; /* differs from its own if a=rtcp named it */
    Announcement announced;
};

/* What each packet touches comes first. */
struct OpenFlow {
    OpenFlow *twin; /* the same packets in another call; valid while it is in `recent` */
    /* Of the packet that came after its last one. It may be gone, so it is never read. */
    const OpenFlow *follower;
    OpenFlow *const *follower_slot;
    const void *follower_sample, *follower_usage; /* in which that packet was counted */
    uint8_t type;                                 /* of the last packet, or RTP_TYPE_COUNT */
    RtpFormat format;
    MediaFlow figures;
    const PortUse *ends[2]; /* of the destination and of the source; either may be NULL */
    MediaWatch *watch;
    OpenFlow *next;
};

struct MediaWatch {
    ListLink link;
    MediaWatch **owner;
    Journal *journal;
    PortUse *uses;
    OpenFlow *flows; /* the newest first */
    size_t use_count, flow_count;
    uint64_t earlier_steady_count;
    bool is_partial, is_shared;
};

static inline Port *monitor_find_port(const MediaMonitor *monitor, const Endpoint *endpoint)
{
    return (Port *)table_find(&monitor->ports, KEY_OF(*endpoint));
}

static inline PortUse *watch_find_use(const MediaWatch *watch, const Endpoint *endpoint)
{
    PortUse *use = watch->uses;
    while (use && !endpoint_equal(&use->announced.endpoint, endpoint))
        use = use->next;
    return use;
}
