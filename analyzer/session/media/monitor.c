/* Opens and closes the watches of calls, and keeps the table of their ports. */
#include "session/media/monitor.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/media/routing.h"
#include "session/media/watch.h"
#include "session/tracker/closed_call.h"

enum { USE_OVERHEAD = sizeof(PortUse) + sizeof(Port) + sizeof(MediaWatch) / 2 };

static void leave_port(MediaMonitor *monitor, PortUse *use)
{
    Port *port = use->port;
    size_t kept = 0;
    for (size_t i = 0; i < port->user_count; i++)
        if (port->users[i] != use)
            port->users[kept++] = port->users[i];
    port->user_count = kept;
    use->port = NULL;
    if (!kept) {
        table_remove(&monitor->ports, &port->entry);
        free(port);
    }
}

/* A server may have one port for all its calls, which are then known by their other ends. */
static void displace(MediaMonitor *monitor, PortUse *use)
{
    leave_port(monitor, use);
    const PortUse *other = use->watch->uses;
    while (other && !other->port)
        other = other->next;
    use->watch->is_shared |= !other;
}

static void join_port(MediaMonitor *monitor, PortUse *use, int64_t now)
{
    Port *port = monitor_find_port(monitor, &use->announced.endpoint);
    if (!port) {
        port = memory_alloc(sizeof(*port));
        *port = (Port){.endpoint = use->announced.endpoint};
        table_insert(&monitor->ports, &port->entry, KEY_OF(port->endpoint));
    }
    for (size_t i = 0; i < port->user_count; i++)
        media_reroute(monitor, port->users[i]->watch);
    if (port->user_count == PORT_USER_LIMIT)
        displace(monitor, port->users[0]);
    port->users[port->user_count++] = use;
    use->port = port;
    use->since = now;
}

/* As a held call does when it is resumed after another call used its port. */
static void claim_again(MediaMonitor *monitor, PortUse *use, int64_t now)
{
    const Port *port = use->port;
    if (port && port->users[port->user_count - 1]->since - use->since <= TWIN_TIME)
        return;
    if (port)
        leave_port(monitor, use);
    join_port(monitor, use, now);
}

static void record_visibility(MediaMonitor *monitor, const MediaWatch *watch)
{
    const Surroundings *surroundings = &monitor->surroundings;
    if (!monitor->recent && !watch->is_partial)
        return;
    MediaVisibility *visibility =
        journal_add(monitor->store, watch->journal, RECORD_VISIBILITY, sizeof(*visibility));
    memset(visibility, 0, sizeof(*visibility));
    visibility->is_partial = watch->is_partial;
    visibility->is_shared = watch->is_shared;
    if (surroundings->steady_count != watch->earlier_steady_count)
        visibility->encrypted_until = surroundings->steady_time;
    for (const PortUse *use = watch->uses; use; use = use->next)
        if (surroundings_have_host(surroundings, &use->announced.endpoint.address))
            media_visibility_add_host(visibility, &use->announced.endpoint.address);
}

static void record_flows(MediaMonitor *monitor, MediaWatch *watch)
{
    media_reroute(monitor, watch);
    while (watch->flows) {
        OpenFlow *flow = watch->flows;
        rtp_stream_finish(&flow->figures.rtp);
        memcpy(journal_add(monitor->store, watch->journal, RECORD_FLOW, sizeof(MediaFlow)),
               &flow->figures, sizeof(MediaFlow));
        watch->flows = flow->next;
        free(flow);
    }
    monitor->flow_count -= watch->flow_count;
    monitor->store->overhead -= watch->flow_count * sizeof(OpenFlow);
}

void media_settle(MediaMonitor *monitor, MediaWatch **watch)
{
    MediaWatch *ended = *watch;
    if (!ended)
        return;
    record_visibility(monitor, ended);
    record_flows(monitor, ended);
    while (ended->uses) {
        PortUse *use = ended->uses;
        if (use->port)
            leave_port(monitor, use);
        ended->uses = use->next;
        free(use);
    }
    monitor->store->overhead -= ended->use_count * USE_OVERHEAD;
    list_remove(&monitor->watches, &ended->link);
    monitor->watch_count--;
    *watch = NULL;
    free(ended);
}

/* A trace without RTP loses nothing. */
static void note_limit(MediaMonitor *monitor, MediaWatch *watch)
{
    watch->is_partial = true;
    monitor->reached_limit |= monitor->recent != NULL;
}

static MediaWatch *start_watch(MediaMonitor *monitor, MediaWatch **owner, Journal *journal)
{
    if (monitor->watch_count == WATCHED_CALL_LIMIT) {
        MediaWatch *oldest = CONTAINER_OF(monitor->watches.first, MediaWatch, link);
        if (monitor->recent)
            note_limit(monitor, oldest);
        media_settle(monitor, oldest->owner);
    }
    MediaWatch *watch = memory_alloc(sizeof(*watch));
    *watch = (MediaWatch){.owner = owner,
                          .journal = journal,
                          .earlier_steady_count = monitor->surroundings.steady_count};
    list_append(&monitor->watches, &watch->link);
    monitor->watch_count++;
    return watch;
}

/* Packets of a payload type may still come after a later SDP has dropped it. */
static void renew(PortUse *use, const Announcement *announced)
{
    use->announced.is_encrypted = announced->is_encrypted;
    uint8_t *known = (uint8_t *)use->announced.formats;
    const uint8_t *named = (const uint8_t *)announced->formats;
    for (size_t i = 0; i < sizeof(announced->formats); i++)
        known[i] = named[i] ? named[i] : known[i];
}

static void use_port(MediaMonitor *monitor, MediaWatch *watch, const Announcement *announced,
                     uint16_t rtp_port, int64_t now)
{
    PortUse *use = watch_find_use(watch, &announced->endpoint);
    if (use) {
        renew(use, announced);
        claim_again(monitor, use, now);
    } else if (watch->use_count == CALL_PORT_LIMIT) {
        note_limit(monitor, watch);
    } else {
        use = memory_alloc(sizeof(*use));
        *use = (PortUse){
            .next = watch->uses, .watch = watch, .rtp_port = rtp_port, .announced = *announced};
        watch->uses = use;
        watch->use_count++;
        monitor->store->overhead += USE_OVERHEAD;
        join_port(monitor, use, now);
    }
}

void media_announce(MediaMonitor *monitor, MediaWatch **watch, Journal *journal, Slice body,
                    int64_t now)
{
    AnnouncementReader reader = {.rest = body};
    for (Announcement announced; announcement_next(&reader, &announced);) {
        const Address *address = &announced.endpoint.address;
        if (!address->version || address_is_unspecified(address))
            continue;
        if (!*watch)
            *watch = start_watch(monitor, watch, journal);
        list_move_to_end(&monitor->watches, &(*watch)->link);
        media_reroute(monitor, *watch);
        uint16_t port = announced.endpoint.port;
        use_port(monitor, *watch, &announced, port, now);
        if (announced.rtcp_port && announced.rtcp_port != port && announced.rtcp_port != port + 1) {
            announced.endpoint.port = announced.rtcp_port;
            use_port(monitor, *watch, &announced, port, now);
        }
    }
}

void media_free(MediaMonitor *monitor)
{
    table_free(&monitor->ports);
    surroundings_free(&monitor->surroundings);
    free(monitor->recent);
}
