/* The information elements of S1AP that tell whose bearers they are and how they fared. */
#include "core/s1ap.h"

#include "core/nas.h"
#include "core/per.h"

static const CoreProcedure procedures[] = {
    {CORE_S1AP,
     0,
     TOPIC_HANDOVER,
     "eNB",
     NODE_MME,
     {"Handover Required", "Handover Command", "Handover Preparation Failure"}},
    {CORE_S1AP,
     1,
     TOPIC_HANDOVER,
     NODE_MME,
     "eNB",
     {"Handover Request", "Handover Request Acknowledge", "Handover Failure"}},
    {CORE_S1AP, 2, TOPIC_ARRIVAL, "eNB", NODE_MME, {"Handover Notify"}},
    {CORE_S1AP,
     3,
     TOPIC_ARRIVAL,
     "eNB",
     NODE_MME,
     {"Path Switch Request", "Path Switch Request Acknowledge", "Path Switch Request Failure"}},
    {CORE_S1AP,
     4,
     TOPIC_HANDOVER,
     "eNB",
     NODE_MME,
     {"Handover Cancel", "Handover Cancel Acknowledge"}},
    {CORE_S1AP,
     9,
     TOPIC_CONTEXT,
     NODE_MME,
     "eNB",
     {"Initial Context Setup Request", "Initial Context Setup Response",
      "Initial Context Setup Failure"}},
    {CORE_S1AP, 18, TOPIC_CONTEXT_RELEASE, "eNB", NODE_MME, {"UE Context Release Request"}},
    {CORE_S1AP,
     23,
     TOPIC_CONTEXT_RELEASE,
     NODE_MME,
     "eNB",
     {"UE Context Release Command", "UE Context Release Complete"}},
    {CORE_S1AP, 5, TOPIC_BEARER, NODE_MME, "eNB", {"E-RAB Setup Request", "E-RAB Setup Response"}},
    {CORE_S1AP,
     6,
     TOPIC_BEARER,
     NODE_MME,
     "eNB",
     {"E-RAB Modify Request", "E-RAB Modify Response"}},
    {CORE_S1AP,
     7,
     TOPIC_BEARER_RELEASE,
     NODE_MME,
     "eNB",
     {"E-RAB Release Command", "E-RAB Release Response"}},
    {CORE_S1AP, 8, TOPIC_BEARER_REPORT, "eNB", NODE_MME, {"E-RAB Release Indication"}},
};

enum { FROM_5GS_TO_EPS = 6 };

enum {
    ID_MME_UE = 0,
    ID_HANDOVER_TYPE = 1,
    ID_CAUSE = 2,
    ID_ENB_UE = 8,
    ID_SOURCE_MME_UE = 88,
    ID_UE_IDS = 99,
    ID_SRVCC_INDICATION = 125,

    LIST_TO_RELEASE_IN_HANDOVER = 13,
    LIST_TO_SET_UP = 16,
    LIST_ADMITTED = 18,
    LIST_NOT_ADMITTED = 19,
    LIST_TO_SWITCH_DOWNLINK = 22,
    LIST_TO_SET_UP_IN_CONTEXT = 24,
    LIST_SET_UP = 28,
    LIST_NOT_SET_UP = 29,
    LIST_TO_MODIFY = 30,
    LIST_MODIFIED = 31,
    LIST_NOT_MODIFIED = 32,
    LIST_TO_RELEASE = 33,
    LIST_NOT_SET_UP_IN_CONTEXT = 48,
    LIST_SET_UP_IN_CONTEXT = 51,
    LIST_TO_SET_UP_IN_HANDOVER = 53,
    LIST_RELEASE_COMPLETE = 69,
    LIST_TO_SWITCH_UPLINK = 95,
    LIST_RELEASED = 110,
};

static CoreCause read_cause(Cursor *cursor)
{
    static const uint8_t root_counts[] = {36, 2, 4, 7, 6};
    uint32_t group = cursor_bits(cursor, 4);
    if (group >= COUNT_OF(root_counts)) {
        cursor_fail(cursor);
        return (CoreCause){0};
    }
    return core_cause(CODES_S1AP_RADIO + group, per_enumerated(cursor, root_counts[group]));
}

static void read_qos(Cursor *cursor, CoreBearer *bearer)
{
    Sequence qos = per_sequence(cursor, 2);
    bearer->qci = cursor_u8(cursor);
    Sequence priority = per_sequence(cursor, 1);
    cursor_bits(cursor, 6);
    per_end(cursor, &priority);
    if (per_present(&qos)) {
        Sequence rates = per_sequence(cursor, 1);
        per_large(cursor, 3);
        per_large(cursor, 3);
        bearer->rate_down = core_bit_rate(per_large(cursor, 3));
        bearer->rate_up = core_bit_rate(per_large(cursor, 3));
        per_end(cursor, &rates);
    }
    per_end(cursor, &qos);
}

static void read_nas(Cursor *item, const CoreBearer *bearer, CoreMessage *message)
{
    Cursor nas = per_open(item);
    nas_read_eps(cursor_rest(&nas), bearer->id, message);
}

static unsigned optional_count(uint16_t list)
{
    return list == LIST_ADMITTED ? 5 : list == LIST_TO_SET_UP_IN_CONTEXT ? 2 : 1;
}

/* Each item starts with its E-RAB ID and is an open type, so its end need not be read. */
static void read_item(CoreMessage *message, uint16_t list, Cursor item)
{
    Sequence sequence = per_sequence(&item, optional_count(list));
    CoreBearer bearer = {.id = per_integer(&item, 4), .state = BEARER_WANTED};
    switch (list) {
    case LIST_TO_SET_UP:
    case LIST_TO_SET_UP_IN_CONTEXT:
        read_qos(&item, &bearer);
        per_tunnel(&item, TUNNEL_UPLINK, list == LIST_TO_SET_UP, message);
        if (list == LIST_TO_SET_UP || per_present(&sequence))
            read_nas(&item, &bearer, message);
        break;
    case LIST_TO_SET_UP_IN_HANDOVER:
        per_tunnel(&item, TUNNEL_UPLINK, false, message);
        read_qos(&item, &bearer);
        break;
    case LIST_TO_MODIFY:
        bearer.state = BEARER_CHANGED;
        read_qos(&item, &bearer);
        read_nas(&item, &bearer, message);
        break;
    case LIST_TO_SWITCH_UPLINK:
        per_tunnel(&item, TUNNEL_UPLINK, false, message);
        return;
    case LIST_SET_UP:
    case LIST_SET_UP_IN_CONTEXT:
    case LIST_ADMITTED:
    case LIST_TO_SWITCH_DOWNLINK:
        bearer.state = BEARER_UP;
        per_tunnel(&item, TUNNEL_DOWNLINK, true, message);
        break;
    case LIST_MODIFIED:
        bearer.state = BEARER_UP;
        break;
    case LIST_RELEASE_COMPLETE:
        bearer.state = BEARER_RELEASED;
        break;
    default:
        bearer.state =
            list == LIST_TO_RELEASE || list == LIST_RELEASED ? BEARER_RELEASED : BEARER_REFUSED;
        bearer.cause = read_cause(&item);
    }
    core_add_bearer(message, bearer);
}

static void read_list(CoreMessage *message, uint16_t list, Cursor items)
{
    for (size_t count = cursor_u8(&items) + 1U; count && !*items.broken; count--) {
        cursor_slice(&items, 3);
        read_item(message, list, per_open(&items));
    }
}

static void read_ids(CoreMessage *message, Cursor value)
{
    bool is_pair = cursor_bits(&value, 2) == 0;
    if (is_pair)
        per_sequence(&value, 1);
    message->core_id = per_large(&value, 2);
    if (is_pair)
        message->radio_id = per_large(&value, 2);
}

static void read_field(CoreMessage *message, uint16_t id, Cursor value)
{
    switch (id) {
    case ID_MME_UE:
        message->core_id = per_large(&value, 2);
        break;
    case ID_SOURCE_MME_UE:
        message->source_core_id = per_large(&value, 2);
        break;
    case ID_ENB_UE:
        message->radio_id = per_large(&value, 2);
        break;
    case ID_UE_IDS:
        read_ids(message, value);
        break;
    case ID_CAUSE:
        message->event.cause = read_cause(&value);
        break;
    case ID_HANDOVER_TYPE:
        message->event.to_eps = per_enumerated(&value, 5) == FROM_5GS_TO_EPS;
        break;
    case ID_SRVCC_INDICATION:
        message->event.to_cs = true;
        break;
    case LIST_TO_RELEASE_IN_HANDOVER:
    case LIST_TO_SET_UP:
    case LIST_ADMITTED:
    case LIST_NOT_ADMITTED:
    case LIST_TO_SWITCH_DOWNLINK:
    case LIST_TO_SET_UP_IN_CONTEXT:
    case LIST_SET_UP:
    case LIST_NOT_SET_UP:
    case LIST_TO_MODIFY:
    case LIST_MODIFIED:
    case LIST_NOT_MODIFIED:
    case LIST_TO_RELEASE:
    case LIST_NOT_SET_UP_IN_CONTEXT:
    case LIST_SET_UP_IN_CONTEXT:
    case LIST_TO_SET_UP_IN_HANDOVER:
    case LIST_RELEASE_COMPLETE:
    case LIST_TO_SWITCH_UPLINK:
    case LIST_RELEASED:
        read_list(message, id, value);
        break;
    default:
        break;
    }
}

CoreReading s1ap_read(Slice bytes, CoreMessage *message)
{
    return per_read_pdu(bytes, procedures, COUNT_OF(procedures), read_field, message);
}
