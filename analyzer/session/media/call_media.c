/* Gathers the media of a call from the records of its watches. */
#include "session/media/call_media.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/media/limits.h"

void call_media_add_flow(CallMedia *media, const MediaFlow *flow)
{
    if (media->flow_count == CALL_FLOW_LIMIT) {
        media->sight.is_partial = true;
        return;
    }
    media->flows = memory_grow((void *)media->flows, media->flow_count, &media->flow_capacity,
                               sizeof(MediaFlow *));
    media->flows[media->flow_count++] = flow;
}

void call_media_add_sight(CallMedia *media, const MediaSight *sight)
{
    media->sight.is_partial |= sight->is_partial;
    media->sight.is_shared |= sight->is_shared;
    if (sight->encrypted_until > media->sight.encrypted_until)
        media->sight.encrypted_until = sight->encrypted_until;
    for (size_t i = 0; i < sight->host_count; i++)
        media_sight_add_host(&media->sight, &sight->hosts[i]);
}

void call_media_free(const CallMedia *media)
{
    free((void *)media->flows);
}

void media_sight_add_host(MediaSight *sight, const Address *host)
{
    if (sight->host_count < COUNT_OF(sight->hosts) && !media_sight_has_host(sight, host))
        sight->hosts[sight->host_count++] = *host;
}

bool media_sight_has_host(const MediaSight *sight, const Address *host)
{
    for (size_t i = 0; i < sight->host_count; i++)
        if (address_equal(&sight->hosts[i], host))
            return true;
    return false;
}
