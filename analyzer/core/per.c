/* Decodes the PER types that S1AP and NGAP are made of. */
#include "core/per.h"

enum { IPV4_BITS = 32, IPV6_BITS = 128 };

const char NODE_MME[] = "MME";
const char NODE_AMF[] = "AMF";

Sequence per_sequence(Cursor *cursor, unsigned optional_count)
{
    Sequence sequence = {.extended = cursor_bits(cursor, 1)};
    sequence.present = cursor_bits(cursor, optional_count) << (32 - optional_count);
    return sequence;
}

bool per_present(Sequence *sequence)
{
    bool present = sequence->present >> 31;
    sequence->present <<= 1;
    return present;
}

/* X.691 11.6; no type here has 64 additions. */
static uint32_t small_number(Cursor *cursor)
{
    if (cursor_bits(cursor, 1))
        cursor_fail(cursor);
    return cursor_bits(cursor, 6);
}

void per_end(Cursor *cursor, Sequence *sequence)
{
    if (per_present(sequence))
        for (size_t count = cursor_u16(cursor) + 1U; count && !*cursor->broken; count--) {
            cursor_slice(cursor, 3);
            per_open(cursor);
        }
    if (!sequence->extended)
        return;
    size_t additions = 0;
    for (size_t count = small_number(cursor) + 1; count; count--)
        additions += cursor_bits(cursor, 1);
    while (additions--)
        per_open(cursor);
}

Cursor per_open(Cursor *cursor)
{
    size_t length = cursor_u8(cursor);
    if (length >= 0xC0)
        cursor_fail(cursor);
    if (length >= 0x80)
        length = (length & 0x3F) << 8 | cursor_u8(cursor);
    return cursor_take(cursor, length);
}

uint64_t per_large(Cursor *cursor, unsigned length_bits)
{
    return cursor_number(cursor, cursor_bits(cursor, length_bits) + 1);
}

uint32_t per_integer(Cursor *cursor, unsigned bits)
{
    if (cursor_bits(cursor, 1)) {
        Cursor value = per_open(cursor);
        return (uint32_t)cursor_number(&value, cursor_left(&value));
    }
    return bits < 8 ? cursor_bits(cursor, bits) : (uint32_t)cursor_number(cursor, (bits + 7) / 8);
}

uint32_t per_enumerated(Cursor *cursor, uint32_t root_count)
{
    if (cursor_bits(cursor, 1))
        return root_count + small_number(cursor);
    unsigned bits = 0;
    while (1U << bits < root_count)
        bits++;
    uint32_t value = cursor_bits(cursor, bits);
    if (value >= root_count)
        cursor_fail(cursor);
    return value;
}

/* TS 36.414 5.3: an address of 160 bits is one of each family. */
void per_tunnel(Cursor *cursor, TunnelUse use, bool is_new, CoreMessage *message)
{
    if (cursor_bits(cursor, 1))
        cursor_fail(cursor);
    uint32_t bits = cursor_bits(cursor, 8) + 1;
    Cursor address = cursor_take(cursor, (bits + 7) / 8);
    uint32_t teid = cursor_u32(cursor);
    if (bits == IPV4_BITS || bits == IPV4_BITS + IPV6_BITS)
        core_add_tunnel(message, (CoreTunnel){cursor_address(&address, 4), teid, use, is_new});
    if (bits == IPV6_BITS || bits == IPV4_BITS + IPV6_BITS)
        core_add_tunnel(message, (CoreTunnel){cursor_address(&address, 6), teid, use, is_new});
}

Cursor per_field(Cursor *cursor, uint16_t *id)
{
    *id = cursor_u16(cursor);
    cursor_u8(cursor);
    return per_open(cursor);
}

static void read_fields(Cursor cursor, FieldReader read, CoreMessage *message)
{
    cursor_u8(&cursor);
    for (size_t count = cursor_u16(&cursor); count && !*cursor.broken; count--) {
        uint16_t id = 0;
        Cursor value = per_field(&cursor, &id);
        read(message, id, value);
    }
}

CoreReading per_read_pdu(Slice bytes, const CoreProcedure *procedures, size_t count,
                         FieldReader read, CoreMessage *message)
{
    bool broken = false;
    Cursor cursor = cursor_over(bytes, &broken);
    CoreEvent *event = &message->event;
    uint32_t role = cursor_bits(&cursor, 3);
    event->procedure = core_find_procedure(procedures, count, cursor_u8(&cursor));
    cursor_u8(&cursor);
    if (broken || role > ROLE_REFUSAL)
        return READ_MALFORMED;
    event->role = (uint8_t)role;
    if (!event->procedure || !core_event_name(event))
        return READ_UNKNOWN;
    message->core_id = message->radio_id = message->source_core_id = NO_CONTEXT;
    read_fields(per_open(&cursor), read, message);

    const CoreProcedure *procedure = event->procedure;
    bool core_asks = procedure->asker == NODE_MME || procedure->asker == NODE_AMF;
    message->from_core = core_asks == (role == ROLE_REQUEST);
    message->starts = core_asks && role == ROLE_REQUEST &&
                      (procedure->topic == TOPIC_CONTEXT || procedure->topic == TOPIC_HANDOVER);
    message->ends = procedure->topic == TOPIC_CONTEXT_RELEASE && role == ROLE_ANSWER;
    bool has_context = message->core_id != NO_CONTEXT || message->source_core_id != NO_CONTEXT;
    return broken || !has_context ? READ_MALFORMED : READ_DONE;
}
