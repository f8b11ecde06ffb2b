/* The few NAS messages that set up a bearer (TS 24.301 8.3) or a QoS flow (TS 24.501 8.3). */
#include "core/nas.h"

#include "core/packet_filter.h"

enum { EPS_SESSION = 0x02, EPS_MOBILITY = 0x07, FIVE_G_SESSION = 0x2E, FIVE_G_MOBILITY = 0x7E };
enum { ATTACH_ACCEPT = 0x42, DEFAULT_BEARER = 0xC1, DEDICATED_BEARER = 0xC5, MODIFY_BEARER = 0xC9 };
enum { DOWNLINK_TRANSPORT = 0x68, SESSION_ACCEPT = 0xC2, MODIFICATION_COMMAND = 0xCB };
enum { IEI_PDU_ADDRESS = 0x29, IEI_TFT = 0x36, IEI_QOS_RULES = 0x7A };
enum { IEI_LLC_SAPI = 0x32, IEI_RQ_TIMER = 0x56, IEI_CAUSE = 0x59 }; /* with no length */
enum { PDN_IPV4 = 1, PDN_BOTH = 3, INTERFACE_ID_SIZE = 8 };

static Cursor take_short(Cursor *cursor)
{
    return cursor_take(cursor, cursor_u8(cursor));
}

static Cursor take_long(Cursor *cursor)
{
    return cursor_take(cursor, cursor_u16(cursor));
}

/* TS 24.007 11.2.4 */
static bool find_optional(Cursor *cursor, uint8_t wanted, Cursor *value)
{
    while (cursor_left(cursor)) {
        uint8_t id = cursor_u8(cursor);
        if (id & 0x80)
            continue;
        if (id == IEI_LLC_SAPI || id == IEI_RQ_TIMER || id == IEI_CAUSE)
            *value = cursor_take(cursor, 1);
        else
            *value = id >> 4 == 7 ? take_long(cursor) : take_short(cursor);
        if (id == wanted)
            return true;
    }
    return false;
}

/* Of IPv6 it holds only an interface identifier, which many UEs may share. */
static void read_address(Cursor value, CoreMessage *message)
{
    uint8_t type = cursor_u8(&value) & 0x07;
    cursor_slice(&value, type == PDN_BOTH ? INTERFACE_ID_SIZE : 0);
    if (type == PDN_IPV4 || type == PDN_BOTH)
        core_add_address(message, (UeAddress){cursor_address(&value, 4), false, true});
}

static void read_eps_session(Cursor cursor, uint32_t bearer_id, CoreMessage *message)
{
    if (cursor_u8(&cursor) != (bearer_id << 4 | EPS_SESSION))
        return;
    cursor_u8(&cursor);
    uint8_t type = cursor_u8(&cursor);
    Cursor value;
    if (type == DEFAULT_BEARER) {
        take_short(&cursor);
        take_short(&cursor);
        read_address(take_short(&cursor), message);
    } else if (type == DEDICATED_BEARER) {
        cursor_u8(&cursor);
        take_short(&cursor);
        packet_filters_of_tft(take_short(&cursor), message);
    } else if (type == MODIFY_BEARER && find_optional(&cursor, IEI_TFT, &value)) {
        packet_filters_of_tft(value, message);
    }
}

static void read_eps(Cursor cursor, uint32_t bearer_id, CoreMessage *message)
{
    Cursor ahead = cursor;
    uint8_t first = cursor_u8(&ahead);
    if ((first & 0x0F) == EPS_MOBILITY && first >> 4)
        cursor_slice(&cursor, 6);
    ahead = cursor;
    if (cursor_u16(&ahead) == (EPS_MOBILITY << 8 | ATTACH_ACCEPT)) {
        cursor_u16(&ahead);
        take_short(&ahead);
        cursor = take_long(&ahead);
    }
    read_eps_session(cursor, bearer_id, message);
}

static void read_5gs(Cursor cursor, uint32_t session_id, CoreMessage *message)
{
    Cursor ahead = cursor;
    if (cursor_u16(&ahead) & 0x0F)
        cursor_slice(&cursor, 7);
    if (cursor_u32(&cursor) != (FIVE_G_MOBILITY << 24 | DOWNLINK_TRANSPORT << 8 | 1))
        return;
    cursor = take_long(&cursor);
    if (cursor_u16(&cursor) != (FIVE_G_SESSION << 8 | session_id))
        return;
    uint8_t type = (uint8_t)cursor_u16(&cursor);
    Cursor value;
    if (type == SESSION_ACCEPT) {
        cursor_u8(&cursor);
        take_long(&cursor);
        take_short(&cursor);
        if (find_optional(&cursor, IEI_PDU_ADDRESS, &value))
            read_address(value, message);
    } else if (type == MODIFICATION_COMMAND && find_optional(&cursor, IEI_QOS_RULES, &value)) {
        packet_filters_of_rules(value, message);
    }
}

static void try_to_read(void (*read)(Cursor, uint32_t, CoreMessage *), Slice nas, uint32_t id,
                        CoreMessage *message)
{
    CoreMessage before = *message;
    bool broken = false;
    read(cursor_over(nas, &broken), id, message);
    if (broken)
        *message = before;
}

void nas_read_eps(Slice nas, uint32_t bearer_id, CoreMessage *message)
{
    try_to_read(read_eps, nas, bearer_id, message);
}

void nas_read_5gs(Slice nas, uint32_t session_id, CoreMessage *message)
{
    try_to_read(read_5gs, nas, session_id, message);
}
