/* Gathers the media of a call from the records of its watches. */
#include "session/media/call_media.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/media/limits.h"

void call_media_add_flow(CallMedia *media, const MediaFlow *flow)
{
    if (media->flow_count == CALL_FLOW_LIMIT) {
        media->visibility.is_partial = true;
        return;
    }
    media->flows = memory_grow((void *)media->flows, media->flow_count, &media->flow_capacity,
                               sizeof(MediaFlow *));
    media->flows[media->flow_count++] = flow;
}

void call_media_add_visibility(CallMedia *media, const MediaVisibility *visibility)
{
    media->visibility.is_partial |= visibility->is_partial;
    media->visibility.is_shared |= visibility->is_shared;
    if (visibility->encrypted_until > media->visibility.encrypted_until)
        media->visibility.encrypted_until = visibility->encrypted_until;
    for (size_t i = 0; i < visibility->host_count; i++)
        media_visibility_add_host(&media->visibility, &visibility->hosts[i]);
}

void call_media_free(const CallMedia *media)
{
    free((void *)media->flows);
}

void media_visibility_add_host(MediaVisibility *visibility, const Address *host)
{
    if (visibility->host_count < COUNT_OF(visibility->hosts) &&
        !media_visibility_has_host(visibility, host))
        visibility->hosts[visibility->host_count++] = *host;
}

bool media_visibility_has_host(const MediaVisibility *visibility, const Address *host)
{
    for (size_t i = 0; i < visibility->host_count; i++)
        if (address_equal(&visibility->hosts[i], host))
            return true;
    return false;
}
