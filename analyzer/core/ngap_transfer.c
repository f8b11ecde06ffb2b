/* The QoS flows and tunnels of one PDU session. The items of these lists have no length, so every
 * member is read or passed over. */
#include "core/ngap_transfer.h"

#include "core/per.h"

enum {
    ID_FLOWS_TO_MODIFY = 135,
    ID_FLOWS_TO_SET_UP = 136,
    ID_FLOWS_TO_RELEASE = 137,
    ID_UPLINK_TUNNEL = 139,
};
enum { STANDARD_5QI, DYNAMIC_5QI };

CoreCause ngap_cause(Cursor *cursor)
{
    static const uint8_t root_counts[] = {45, 2, 4, 7, 6};
    uint32_t group = cursor_bits(cursor, 3);
    if (group >= COUNT_OF(root_counts)) {
        cursor_fail(cursor);
        return (CoreCause){0};
    }
    return core_cause(CODES_NGAP_RADIO + group, per_enumerated(cursor, root_counts[group]));
}

static size_t flow_count(Cursor *cursor)
{
    return cursor_bits(cursor, 6) + 1;
}

static CoreBearer read_flow(Cursor *cursor, uint32_t session, BearerState state)
{
    return (CoreBearer){.id = session << 8 | (per_integer(cursor, 6) & 0x7F),
                        .state = (uint8_t)state};
}

static void skip_optional_integer(Cursor *cursor, Sequence *sequence, unsigned bits)
{
    if (per_present(sequence))
        per_integer(cursor, bits);
}

static void skip_optional_choice(Cursor *cursor, Sequence *sequence, uint32_t root_count)
{
    if (per_present(sequence))
        per_enumerated(cursor, root_count);
}

static void read_tunnel(Cursor *cursor, TunnelUse use, CoreMessage *message)
{
    if (cursor_bits(cursor, 1))
        cursor_fail(cursor);
    Sequence tunnel = per_sequence(cursor, 1);
    /* The UPF's end outlives idle mode, so a request does not show that it is new. */
    per_tunnel(cursor, use, use == TUNNEL_DOWNLINK, message);
    per_end(cursor, &tunnel);
}

static uint8_t read_characteristics(Cursor *cursor)
{
    uint32_t kind = cursor_bits(cursor, 2);
    if (kind > DYNAMIC_5QI)
        cursor_fail(cursor);
    Sequence descriptor = per_sequence(cursor, kind == STANDARD_5QI ? 4 : 5);
    uint32_t five_qi = 0;
    if (kind == STANDARD_5QI) {
        five_qi = per_integer(cursor, 8);
        skip_optional_integer(cursor, &descriptor, 7); /* priority */
    } else {
        per_integer(cursor, 7);  /* priority */
        per_integer(cursor, 10); /* delay budget */
        Sequence error_rate = per_sequence(cursor, 1);
        per_integer(cursor, 4);
        per_integer(cursor, 4);
        per_end(cursor, &error_rate);
        five_qi = per_present(&descriptor) ? per_integer(cursor, 8) : 0;
        skip_optional_choice(cursor, &descriptor, 2); /* delay critical */
    }
    skip_optional_integer(cursor, &descriptor, 12); /* averaging window */
    skip_optional_integer(cursor, &descriptor, 12); /* burst volume */
    per_end(cursor, &descriptor);
    return five_qi <= UINT8_MAX ? (uint8_t)five_qi : 0;
}

static uint32_t read_bit_rate(Cursor *cursor)
{
    if (!cursor_bits(cursor, 1))
        return core_bit_rate(per_large(cursor, 3));
    per_open(cursor);
    return UINT32_MAX;
}

static void read_qos(Cursor *cursor, CoreBearer *flow)
{
    Sequence qos = per_sequence(cursor, 4);
    flow->qci = read_characteristics(cursor);
    Sequence priority = per_sequence(cursor, 1);
    cursor_bits(cursor, 4);
    per_enumerated(cursor, 2);
    per_enumerated(cursor, 2);
    per_end(cursor, &priority);
    if (per_present(&qos)) {
        Sequence rates = per_sequence(cursor, 4);
        read_bit_rate(cursor);
        read_bit_rate(cursor);
        flow->rate_down = read_bit_rate(cursor);
        flow->rate_up = read_bit_rate(cursor);
        skip_optional_choice(cursor, &rates, 1);   /* notification control */
        skip_optional_integer(cursor, &rates, 10); /* loss rates */
        skip_optional_integer(cursor, &rates, 10);
        per_end(cursor, &rates);
    }
    skip_optional_choice(cursor, &qos, 1); /* reflective QoS */
    skip_optional_choice(cursor, &qos, 1); /* more likely */
    per_end(cursor, &qos);
}

static void read_wanted_flows(Cursor list, bool modifies, uint32_t session, CoreMessage *message)
{
    for (size_t count = flow_count(&list); count && !*list.broken; count--) {
        Sequence item = per_sequence(&list, modifies ? 3 : 2);
        CoreBearer flow = read_flow(&list, session, BEARER_WANTED);
        if (!modifies || per_present(&item))
            read_qos(&list, &flow);
        skip_optional_integer(&list, &item, 4); /* E-RAB ID */
        per_end(&list, &item);
        core_add_bearer(message, flow);
    }
}

/* A list whose items hold a flow and, unless the flow is up, a cause. */
static void read_flows(Cursor *list, BearerState state, uint32_t session, CoreMessage *message)
{
    for (size_t count = flow_count(list); count && !*list->broken; count--) {
        Sequence item = per_sequence(list, 1);
        CoreBearer flow = read_flow(list, session, state);
        if (state != BEARER_UP)
            flow.cause = ngap_cause(list);
        per_end(list, &item);
        core_add_bearer(message, flow);
    }
}

static void read_tunnel_with_flows(Cursor *cursor, uint32_t session, CoreMessage *message)
{
    Sequence sequence = per_sequence(cursor, 1);
    read_tunnel(cursor, TUNNEL_DOWNLINK, message);
    for (size_t count = flow_count(cursor); count && !*cursor->broken; count--) {
        Sequence item = per_sequence(cursor, 2);
        core_add_bearer(message, read_flow(cursor, session, BEARER_UP));
        skip_optional_choice(cursor, &item, 2); /* mapping */
        per_end(cursor, &item);
    }
    per_end(cursor, &sequence);
}

/* Those of a secondary node, in dual connectivity. */
static void read_further_tunnels(Cursor *cursor, uint32_t session, CoreMessage *message)
{
    for (size_t count = cursor_bits(cursor, 2) + 1; count; count--) {
        Sequence item = per_sequence(cursor, 1);
        read_tunnel_with_flows(cursor, session, message);
        per_end(cursor, &item);
    }
}

void ngap_request(Cursor transfer, uint32_t session, CoreMessage *message)
{
    cursor_u8(&transfer);
    for (size_t count = cursor_u16(&transfer); count && !*transfer.broken; count--) {
        uint16_t id = 0;
        Cursor value = per_field(&transfer, &id);
        if (id == ID_UPLINK_TUNNEL)
            read_tunnel(&value, TUNNEL_UPLINK, message);
        else if (id == ID_FLOWS_TO_SET_UP || id == ID_FLOWS_TO_MODIFY)
            read_wanted_flows(value, id == ID_FLOWS_TO_MODIFY, session, message);
        else if (id == ID_FLOWS_TO_RELEASE)
            read_flows(&value, BEARER_RELEASED, session, message);
    }
}

void ngap_setup_response(Cursor transfer, uint32_t session, CoreMessage *message)
{
    Sequence sequence = per_sequence(&transfer, 4);
    read_tunnel_with_flows(&transfer, session, message);
    if (per_present(&sequence))
        read_further_tunnels(&transfer, session, message);
    if (per_present(&sequence)) {
        Sequence security = per_sequence(&transfer, 1);
        per_enumerated(&transfer, 2);
        per_enumerated(&transfer, 2);
        per_end(&transfer, &security);
    }
    if (per_present(&sequence))
        read_flows(&transfer, BEARER_REFUSED, session, message);
}

void ngap_modify_response(Cursor transfer, uint32_t session, CoreMessage *message)
{
    Sequence sequence = per_sequence(&transfer, 6);
    if (per_present(&sequence))
        read_tunnel(&transfer, TUNNEL_DOWNLINK, message);
    if (per_present(&sequence))
        read_tunnel(&transfer, TUNNEL_UPLINK, message);
    if (per_present(&sequence))
        read_flows(&transfer, BEARER_UP, session, message);
    if (per_present(&sequence))
        read_further_tunnels(&transfer, session, message);
    if (per_present(&sequence))
        read_flows(&transfer, BEARER_REFUSED, session, message);
}

void ngap_notification(Cursor transfer, uint32_t session, CoreMessage *message)
{
    Sequence sequence = per_sequence(&transfer, 3);
    for (size_t count = per_present(&sequence) ? flow_count(&transfer) : 0; count; count--) {
        Sequence item = per_sequence(&transfer, 1);
        CoreBearer flow = read_flow(&transfer, session, BEARER_UP);
        if (per_enumerated(&transfer, 2))
            flow.state = BEARER_DEGRADED;
        per_end(&transfer, &item);
        core_add_bearer(message, flow);
    }
    if (per_present(&sequence))
        read_flows(&transfer, BEARER_RELEASED, session, message);
}

static void add_session(CoreMessage *message, uint32_t session, BearerState state, CoreCause cause)
{
    core_add_bearer(
        message,
        (CoreBearer){.id = session << 8 | ALL_FLOWS, .state = (uint8_t)state, .cause = cause});
}

void ngap_refusal(Cursor transfer, uint32_t session, CoreMessage *message)
{
    per_sequence(&transfer, 2);
    add_session(message, session, BEARER_REFUSED, ngap_cause(&transfer));
}

void ngap_release(Cursor transfer, uint32_t session, CoreMessage *message)
{
    per_sequence(&transfer, 1);
    add_session(message, session, BEARER_RELEASED, ngap_cause(&transfer));
}

void ngap_admission(Cursor transfer, uint32_t session, CoreMessage *message)
{
    per_sequence(&transfer, 5);
    read_tunnel(&transfer, TUNNEL_DOWNLINK, message);
    add_session(message, session, BEARER_UP, (CoreCause){0});
}

void ngap_switch_request(Cursor transfer, uint32_t session, CoreMessage *message)
{
    per_sequence(&transfer, 3);
    read_tunnel(&transfer, TUNNEL_DOWNLINK, message);
    add_session(message, session, BEARER_UP, (CoreCause){0});
}

void ngap_switch_response(Cursor transfer, uint32_t session, CoreMessage *message)
{
    (void)session;
    Sequence sequence = per_sequence(&transfer, 3);
    if (per_present(&sequence))
        read_tunnel(&transfer, TUNNEL_UPLINK, message);
}
