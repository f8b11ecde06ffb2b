/* Takes addresses and ports out of the components of packet filters. */
#include "core/packet_filter.h"

enum { TFT_CREATE = 1, TFT_ADD = 3, TFT_REPLACE = 4 }; /* QoS rules have the same three */

enum {
    IPV4_REMOTE = 16,
    IPV4_LOCAL = 17,
    IPV6_REMOTE_MASKED = 32,
    IPV6_REMOTE = 33,
    IPV6_LOCAL = 35,
    PROTOCOL = 48,
    LOCAL_PORT = 64,
    LOCAL_PORTS = 65,
    REMOTE_PORT = 80,
    REMOTE_PORTS = 81,
    SECURITY_INDEX = 96,
    TRAFFIC_CLASS = 112,
    FLOW_LABEL = 128,
};

/* A range names one stream only if it is no wider than RTP and RTCP. */
static uint16_t read_port_range(Cursor *components)
{
    uint16_t low = cursor_u16(components);
    return cursor_u16(components) <= low + 1 ? low : 0;
}

static Address read_ipv4_host(Cursor *components)
{
    Address address = cursor_address(components, 4);
    return cursor_u32(components) == UINT32_MAX ? address : (Address){0};
}

static void read_component(Cursor *components, PacketFilter *filter, uint8_t *prefix_length)
{
    uint8_t type = cursor_u8(components);
    switch (type) {
    case IPV4_REMOTE:
        filter->remote.address = read_ipv4_host(components);
        break;
    case IPV4_LOCAL:
        filter->local.address = read_ipv4_host(components);
        break;
    case IPV6_REMOTE_MASKED:
    case IPV6_REMOTE:
        filter->remote.address = cursor_address(components, 6);
        cursor_slice(components, type == IPV6_REMOTE ? 1 : 16);
        break;
    case IPV6_LOCAL:
        filter->local.address = cursor_address(components, 6);
        *prefix_length = cursor_u8(components);
        break;
    case LOCAL_PORT:
    case LOCAL_PORTS:
        filter->local.port =
            type == LOCAL_PORT ? cursor_u16(components) : read_port_range(components);
        break;
    case REMOTE_PORT:
    case REMOTE_PORTS:
        filter->remote.port =
            type == REMOTE_PORT ? cursor_u16(components) : read_port_range(components);
        break;
    case PROTOCOL:
        cursor_u8(components);
        break;
    case TRAFFIC_CLASS:
        cursor_u16(components);
        break;
    case FLOW_LABEL:
        cursor_slice(components, 3);
        break;
    case SECURITY_INDEX:
        cursor_u32(components);
        break;
    default: /* match-all, or one for Ethernet */
        cursor_rest(components);
    }
}

static void read_filter(Cursor components, CoreMessage *message)
{
    PacketFilter filter = {0};
    uint8_t prefix_length = 128;
    while (cursor_left(&components))
        read_component(&components, &filter, &prefix_length);
    if (prefix_length < 64)
        filter.local.address = (Address){0};
    core_add_address(
        message, (UeAddress){.address = filter.local.address, .is_prefix = prefix_length < 128});
    core_add_port(&message->event, filter.local.port);
    if (!filter.local.address.version)
        core_add_filter(message, filter);
}

/* `head` is the size of what stands before each filter's length. */
static void read_filters(Cursor *list, size_t head, CoreMessage *message)
{
    uint32_t operation = cursor_bits(list, 3);
    cursor_bits(list, 1);
    uint32_t count = cursor_bits(list, 4);
    if (operation != TFT_CREATE && operation != TFT_ADD && operation != TFT_REPLACE)
        return;
    while (count--) {
        cursor_slice(list, head);
        read_filter(cursor_take(list, cursor_u8(list)), message);
    }
}

void packet_filters_of_tft(Cursor tft, CoreMessage *message)
{
    read_filters(&tft, 2, message);
}

void packet_filters_of_rules(Cursor rules, CoreMessage *message)
{
    while (cursor_left(&rules)) {
        cursor_u8(&rules);
        Cursor rule = cursor_take(&rules, cursor_u16(&rules));
        read_filters(&rule, 1, message);
    }
}
