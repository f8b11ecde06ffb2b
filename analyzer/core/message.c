/* Fills a message's bounded lists. */
#include "core/message.h"

static int importance(const CoreBearer *bearer)
{
    return (bearer->qci == QCI_VOICE) * 2 + (bearer->state >= BEARER_REFUSED);
}

void core_add_bearer(CoreMessage *message, CoreBearer bearer)
{
    CoreEvent *event = &message->event;
    if (event->bearer_count < CORE_BEARER_LIMIT) {
        event->bearers[event->bearer_count++] = bearer;
        return;
    }
    CoreBearer *least = event->bearers;
    for (size_t i = 1; i < CORE_BEARER_LIMIT; i++)
        if (importance(&event->bearers[i]) <= importance(least))
            least = &event->bearers[i];
    if (importance(&bearer) > importance(least))
        *least = bearer;
}

void core_add_address(CoreMessage *message, UeAddress address)
{
    static const uint8_t unassigned[8];
    if (memcmp(address.address.bytes, unassigned, sizeof(unassigned)) == 0)
        return;
    for (size_t i = 0; i < message->address_count; i++)
        if (address_equal(&message->addresses[i].address, &address.address))
            return;
    if (message->address_count < CORE_ADDRESS_LIMIT)
        message->addresses[message->address_count++] = address;
}

void core_add_tunnel(CoreMessage *message, CoreTunnel tunnel)
{
    if (tunnel.teid && message->tunnel_count < CORE_TUNNEL_LIMIT)
        message->tunnels[message->tunnel_count++] = tunnel;
}

void core_add_filter(CoreMessage *message, PacketFilter filter)
{
    /* RTCP takes the port after that of RTP. */
    filter.local.port &= 0xFFFE;
    filter.remote.port &= 0xFFFE;
    for (size_t i = 0; i < message->filter_count; i++)
        if (endpoint_equal(&message->filters[i].local, &filter.local) &&
            endpoint_equal(&message->filters[i].remote, &filter.remote))
            return;
    if (message->filter_count < CORE_FILTER_LIMIT)
        message->filters[message->filter_count++] = filter;
}

void core_add_port(CoreEvent *event, uint16_t port)
{
    uint16_t *ports = event->ports;
    size_t i = 0;
    port &= 0xFFFE;
    while (i < CORE_PORT_LIMIT && ports[i] && ports[i] != port)
        i++;
    if (i < CORE_PORT_LIMIT)
        ports[i] = port;
}

const CoreProcedure *core_find_procedure(const CoreProcedure *procedures, size_t count,
                                         uint32_t code)
{
    for (size_t i = 0; i < count; i++)
        if (procedures[i].code == code)
            return &procedures[i];
    return NULL;
}

bool core_is_ims_apn(Slice apn)
{
    static const char *const names[] = {"ims", "sos", "emergency", "volte"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (slice_find_nocase(apn, slice_of(names[i])).data)
            return true;
    return false;
}
