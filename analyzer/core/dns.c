/* Reads the question of a DNS message, and whether a record answers it. */
#include "core/dns.h"

#include "core/cursor.h"

enum { IS_RESPONSE = 0x8000, OPCODE = 0x7800, TRUNCATED = 0x0200, RCODE = 0x000F };
enum { LABEL_LIMIT = 63, POINTER = 0xC0 };

static const CoreProcedure lookup = {
    CORE_DNS, 0, TOPIC_NAME, NULL, "DNS server", {"DNS query", "DNS response", "DNS response"}};

/* The first name of a message cannot be compressed. */
static Slice read_name(Cursor *cursor, char text[DNS_NAME_LIMIT])
{
    size_t length = 0;
    for (size_t size; (size = cursor_u8(cursor));) {
        Slice label = cursor_slice(cursor, size);
        if (size > LABEL_LIMIT || length + size + 1 > DNS_NAME_LIMIT) {
            cursor_fail(cursor);
            break;
        }
        if (length)
            text[length++] = '.';
        for (size_t i = 0; i < label.length; i++)
            text[length++] = ascii_lower(label.data[i]);
    }
    return (Slice){text, length};
}

static bool has_record(Cursor *cursor, size_t count, uint16_t type)
{
    while (count-- && !*cursor->broken) {
        size_t size = cursor_u8(cursor);
        for (; size && size < POINTER; size = cursor_u8(cursor))
            cursor_slice(cursor, size);
        cursor_slice(cursor, size ? 1 : 0);
        if (cursor_u16(cursor) == type)
            return true;
        cursor_slice(cursor, 6);
        cursor_slice(cursor, cursor_u16(cursor));
    }
    return false;
}

/* "0.0.1.0.5.5.5.1.e164.arpa" asks for 15550100; operators use other suffixes. */
static bool read_number(CoreMessage *message)
{
    enum { FEWEST_DIGITS = 5, MOST_DIGITS = 15 };
    char digits[MOST_DIGITS];
    size_t count = 0;
    for (Slice rest = message->host; count < MOST_DIGITS && rest.length > 2 &&
                                     ascii_is_digit(rest.data[0]) && rest.data[1] == '.';
         rest = slice_skip(rest, 2))
        digits[count++] = rest.data[0];
    if (count < FEWEST_DIGITS)
        return false;
    for (size_t i = 0; i < count; i++)
        message->text[i] = digits[count - 1 - i];
    message->host = (Slice){message->text, count};
    return true;
}

static bool read_service(CoreMessage *message)
{
    static const char *const prefixes[] = {
        [SERVICE_UDP] = "_sip._udp.", [SERVICE_TCP] = "_sip._tcp.", [SERVICE_TLS] = "_sips._tcp."};
    for (int service = SERVICE_UDP; service <= SERVICE_TLS; service++)
        if (slice_starts(message->host, slice_of(prefixes[service]))) {
            message->host = slice_skip(message->host, strlen(prefixes[service]));
            message->event.dns_service = (uint8_t)service;
            return true;
        }
    return false;
}

CoreReading dns_read(Slice bytes, CoreMessage *message)
{
    bool broken = false;
    Cursor cursor = cursor_over(bytes, &broken);
    CoreEvent *event = &message->event;
    event->procedure = &lookup;
    event->transaction = cursor_u16(&cursor);
    uint16_t flags = cursor_u16(&cursor);
    uint16_t questions = cursor_u16(&cursor);
    uint16_t answers = cursor_u16(&cursor);
    cursor_u32(&cursor);
    if (!broken && (flags & OPCODE || questions != 1))
        return READ_UNKNOWN;
    message->host = read_name(&cursor, message->text);
    uint16_t type = cursor_u16(&cursor);
    cursor_u16(&cursor);
    if (broken)
        return READ_MALFORMED;
    if (type == DNS_NAPTR && read_number(message))
        event->dns_service = SERVICE_ENUM;
    if (type != DNS_A && type != DNS_AAAA && type != DNS_NAPTR &&
        (type != DNS_SRV || !read_service(message)))
        return READ_UNKNOWN;
    event->dns_type = (uint8_t)type;
    if (!(flags & IS_RESPONSE))
        return READ_DONE;

    unsigned code = flags & RCODE;
    if (!code && !(flags & TRUNCATED) && !has_record(&cursor, answers, type))
        code = DNS_NO_RECORD;
    event->cause = core_cause(CODES_DNS, code);
    event->role = code ? ROLE_REFUSAL : ROLE_ANSWER;
    message->ends = true;
    return broken ? READ_MALFORMED : READ_DONE;
}
