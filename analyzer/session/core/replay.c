/* Turns records back into messages. */
#include "session/core/replay.h"

#include <stdlib.h>

#include "core/claimant.h"
#include "session/core/record.h"

static CorePacket packet_of(const CoreRecord *record)
{
    const CoreEvent *event = &record->event;
    return (CorePacket){.wire = {.text = record->bytes,
                                 .input = event->input,
                                 .frame = event->frame,
                                 .time = event->time,
                                 .source = event->source,
                                 .destination = event->destination,
                                 .transport = record->transport,
                                 .flags = event->in_tunnel ? WIRE_IN_GTP : 0,
                                 .sctp_protocol = record->sctp_protocol},
                        .dissector = core_protocol_name(event->procedure->protocol),
                        .serial = record->serial};
}

static int by_serial(const void *a, const void *b)
{
    uint64_t first = ((const CorePacket *)a)->serial;
    uint64_t second = ((const CorePacket *)b)->serial;
    return (first > second) - (first < second);
}

CorePacket *core_packets(const Call *call, size_t *count, Arena *arena)
{
    CorePacket *packets = NULL;
    size_t total = 0;
    for (const CoreTrail *trail = call->core; trail; trail = trail->next)
        for (size_t i = 0; i < trail->count; i++)
            *ARENA_APPEND(arena, packets, total) = packet_of(&trail->records[i]);
    if (packets)
        qsort(packets, total, sizeof(*packets), by_serial);
    *count = 0;
    for (size_t i = 0; i < total; i++)
        if (!*count || packets[i].serial != packets[*count - 1].serial)
            packets[(*count)++] = packets[i];
    return packets;
}
