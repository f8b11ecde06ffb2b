/* Takes the two ends out of a flow description. */
#include "core/flow_description.h"

/* "any", "assigned", and a list or range of ports stay zero. */
static Endpoint read_end(Slice *rest)
{
    Endpoint end = {0};
    Slice address = slice_next_word(rest);
    if (!address_parse(slice_cut(&address, '/'), &end.address))
        end.address = (Address){0};
    Slice after = *rest;
    Slice ports = slice_next_word(&after);
    if (!ports.length || !ascii_is_digit(ports.data[0]))
        return end;
    *rest = after;
    uint64_t port = 0;
    if (slice_to_u64(ports, &port) && port <= UINT16_MAX)
        end.port = (uint16_t)port;
    return end;
}

bool flow_description_read(Slice text, PacketFilter *filter)
{
    slice_next_word(&text);
    bool downlink = slice_equal(slice_next_word(&text), SLICE("out"));
    slice_next_word(&text);
    if (!slice_equal(slice_next_word(&text), SLICE("from")))
        return false;
    Endpoint from = read_end(&text);
    if (!slice_equal(slice_next_word(&text), SLICE("to")))
        return false;
    Endpoint to = read_end(&text);
    *filter = downlink ? (PacketFilter){to, from} : (PacketFilter){from, to};
    return true;
}
