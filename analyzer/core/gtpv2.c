/* Walks the information elements of a GTPv2-C message. */
#include "core/gtpv2.h"

#include "core/packet_filter.h"

enum { CREATE_SESSION = 32, CREATE_BEARER = 95, UPDATE_BEARER = 97, DELETE_BEARER_COMMAND = 66 };
enum { HAS_TEID = 0x08, HAS_SECOND = 0x10, IMSI_DIGITS = 15 };
enum { PDN_IPV4 = 1, PDN_IPV6 = 2, PDN_BOTH = 3 };

enum {
    IE_IMSI = 1,
    IE_CAUSE = 2,
    IE_APN = 71,
    IE_BEARER_ID = 73,
    IE_PDN_ADDRESS = 79,
    IE_BEARER_QOS = 80,
    IE_BEARER_TFT = 84,
    IE_TUNNEL = 87,
    IE_BEARER_CONTEXT = 93,
};

/* The interface types of an F-TEID (8.22). */
enum { S1U_ENB = 0, S1U_SGW = 1, S5U_SGW = 4, S5U_PGW = 5 };

#define PROCEDURE(code, topic, name)                                                               \
    {                                                                                              \
        CORE_GTPV2, code, topic, NULL, NULL,                                                       \
        {                                                                                          \
            name " Request", name " Response", name " Response"                                    \
        }                                                                                          \
    }

/* The type of a response follows that of its request. */
static const CoreProcedure procedures[] = {
    PROCEDURE(CREATE_SESSION, TOPIC_SESSION, "Create Session"),
    PROCEDURE(34, TOPIC_TUNNEL, "Modify Bearer"),
    PROCEDURE(36, TOPIC_SESSION_END, "Delete Session"),
    PROCEDURE(CREATE_BEARER, TOPIC_BEARER, "Create Bearer"),
    PROCEDURE(UPDATE_BEARER, TOPIC_BEARER, "Update Bearer"),
    PROCEDURE(99, TOPIC_BEARER_RELEASE, "Delete Bearer"),
    {CORE_GTPV2, DELETE_BEARER_COMMAND, TOPIC_BEARER_REPORT, NULL, NULL, {"Delete Bearer Command"}},
};

typedef struct {
    uint8_t type, instance;
    Cursor data;
} Element;

static bool next_element(Cursor *group, Element *element)
{
    if (!cursor_left(group))
        return false;
    element->type = cursor_u8(group);
    size_t length = cursor_u16(group);
    element->instance = cursor_u8(group) & 0x0F;
    element->data = cursor_take(group, length);
    return !*group->broken;
}

/* Returns the TEID. A tunnel may have an address of each family. */
static uint32_t read_tunnel(CoreMessage *message, Cursor data, TunnelUse use, bool is_new)
{
    uint8_t flags = cursor_u8(&data);
    uint32_t teid = cursor_u32(&data);
    if (flags & 0x80)
        core_add_tunnel(message, (CoreTunnel){cursor_address(&data, 4), teid, use, is_new});
    if (flags & 0x40)
        core_add_tunnel(message, (CoreTunnel){cursor_address(&data, 6), teid, use, is_new});
    return teid;
}

static void read_user_tunnel(CoreMessage *message, Cursor data, CoreBearer *bearer)
{
    const CoreEvent *event = &message->event;
    Cursor first = data;
    uint8_t type = cursor_u8(&first) & 0x3F;
    bool is_new =
        event->procedure->code == (event->role == ROLE_REQUEST ? CREATE_BEARER : CREATE_SESSION);
    if (type == S1U_ENB || type == S5U_SGW)
        read_tunnel(message, data, TUNNEL_DOWNLINK, false);
    if (type != S1U_SGW && type != S5U_PGW)
        return;
    /* The PGW's end outlives a change of SGW, which also creates a session. */
    is_new &= type == S1U_SGW || event->role == ROLE_REQUEST;
    uint32_t teid = read_tunnel(message, data, TUNNEL_UPLINK, is_new);
    if (type == S1U_SGW || !bearer->tunnel)
        bearer->tunnel = teid;
}

/* 8.15: ARP, QCI, then the maximum and the guaranteed rates in kbit/s, uplink first. */
static void read_qos(Cursor data, CoreBearer *bearer)
{
    cursor_u8(&data);
    bearer->qci = cursor_u8(&data);
    cursor_slice(&data, 10);
    bearer->rate_up = core_bit_rate(cursor_number(&data, 5) * 1000);
    bearer->rate_down = core_bit_rate(cursor_number(&data, 5) * 1000);
}

static BearerState state_of(const CoreEvent *event, CoreCause cause)
{
    CoreTopic topic = event->procedure->topic;
    if (topic == TOPIC_BEARER_RELEASE || topic == TOPIC_BEARER_REPORT || topic == TOPIC_SESSION_END)
        return BEARER_RELEASED;
    if (event->role == ROLE_REQUEST)
        return event->procedure->code == UPDATE_BEARER ? BEARER_CHANGED : BEARER_WANTED;
    return cause.list && core_gravity(cause) != GRAVITY_SUCCESS ? BEARER_REFUSED : BEARER_UP;
}

static void read_bearer(CoreMessage *message, Cursor context)
{
    CoreBearer bearer = {0};
    for (Element element; next_element(&context, &element);) {
        if (element.type == IE_BEARER_ID)
            bearer.id = cursor_u8(&element.data) & 0x0FU;
        else if (element.type == IE_CAUSE)
            bearer.cause = core_cause(CODES_GTP, cursor_u8(&element.data));
        else if (element.type == IE_BEARER_QOS)
            read_qos(element.data, &bearer);
        else if (element.type == IE_BEARER_TFT)
            packet_filters_of_tft(element.data, message);
        else if (element.type == IE_TUNNEL)
            read_user_tunnel(message, element.data, &bearer);
    }
    bearer.state = (uint8_t)state_of(&message->event, bearer.cause);
    core_add_bearer(message, bearer);
}

/* 8.14. A request repeats the address that the UE has already, or else holds zeros. */
static void read_pdn_address(CoreMessage *message, Cursor data)
{
    bool is_new = message->event.role != ROLE_REQUEST;
    uint8_t type = cursor_u8(&data) & 0x07;
    if (type == PDN_IPV6 || type == PDN_BOTH) {
        bool is_prefix = cursor_u8(&data) < 128;
        core_add_address(message, (UeAddress){cursor_address(&data, 6), is_prefix, is_new});
    }
    if (type == PDN_IPV4 || type == PDN_BOTH)
        core_add_address(message, (UeAddress){cursor_address(&data, 4), false, is_new});
}

/* Two digits in a byte, the first in the low half; 15 fills an odd number. */
static void read_imsi(CoreMessage *message, Cursor data)
{
    Slice bytes = cursor_rest(&data);
    size_t count = 0;
    for (; count < bytes.length * 2 && count < IMSI_DIGITS; count++) {
        int digit = (uint8_t)bytes.data[count / 2] >> (count % 2 * 4) & 0x0F;
        if (digit > 9)
            break;
        message->text[count] = (char)('0' + digit);
    }
    message->user = (Slice){message->text, count};
}

static void read_element(CoreMessage *message, Element element)
{
    CoreEvent *event = &message->event;
    if (element.type == IE_IMSI)
        read_imsi(message, element.data);
    else if (element.type == IE_CAUSE)
        event->cause = core_cause(CODES_GTP, cursor_u8(&element.data));
    else if (element.type == IE_APN)
        event->other_apn = !core_is_ims_apn(cursor_rest(&element.data));
    else if (element.type == IE_PDN_ADDRESS)
        read_pdn_address(message, element.data);
    else if (element.type == IE_TUNNEL && element.instance == 0)
        read_tunnel(message, element.data, TUNNEL_CONTROL, true);
    else if (element.type == IE_BEARER_CONTEXT && element.instance == 0)
        read_bearer(message, element.data);
    /* Elsewhere it names the default bearer that the others are linked to. */
    else if (element.type == IE_BEARER_ID && state_of(event, event->cause) == BEARER_RELEASED)
        core_add_bearer(message, (CoreBearer){.id = cursor_u8(&element.data) & 0x0FU,
                                              .state = BEARER_RELEASED});
}

size_t gtpv2_length(Slice bytes)
{
    bool broken = false;
    Cursor cursor = cursor_over(bytes, &broken);
    bool is_version_2 = cursor_u16(&cursor) >> 13 == 2;
    size_t length = cursor_u16(&cursor);
    return is_version_2 && !broken ? length + 4 : 0;
}

bool gtpv2_has_second(Slice bytes)
{
    return bytes.length && (uint8_t)bytes.data[0] & HAS_SECOND;
}

CoreReading gtpv2_read(Slice bytes, CoreMessage *message)
{
    if (!gtpv2_length(bytes))
        return READ_MALFORMED;
    bool broken = false;
    Cursor cursor = cursor_over(bytes, &broken);
    CoreEvent *event = &message->event;
    uint8_t flags = cursor_u8(&cursor);
    uint8_t type = cursor_u8(&cursor);
    event->procedure = core_find_procedure(procedures, COUNT_OF(procedures), type);
    if (!event->procedure) {
        event->procedure = core_find_procedure(procedures, COUNT_OF(procedures), type - 1U);
        event->role = ROLE_ANSWER;
    }
    if (!event->procedure || !core_event_name(event))
        return READ_UNKNOWN;
    Cursor body = cursor_take(&cursor, cursor_u16(&cursor));
    message->teid = flags & HAS_TEID ? cursor_u32(&body) : 0;
    event->transaction = cursor_u32(&body) >> 8;
    for (Element element; next_element(&body, &element);)
        read_element(message, element);
    if (event->role == ROLE_ANSWER && event->cause.list &&
        core_gravity(event->cause) != GRAVITY_SUCCESS)
        event->role = ROLE_REFUSAL;
    return broken ? READ_MALFORMED : READ_DONE;
}
