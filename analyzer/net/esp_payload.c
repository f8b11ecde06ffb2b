/* Tells plain text from noise by the ESP trailer and the header of the payload. */
#include "net/esp_payload.h"

#include "net/layers.h"

/* The two bytes of the trailer, usual padding, and the longest usual integrity value. */
enum { TRAILER_SIZE = 2, LONGEST_TAIL = 15 + TRAILER_SIZE + 16 };

/* 1, 2, 3 and so on, or the zeros of some stacks. */
static bool is_padding(const uint8_t *at, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (at[i] != (at[0] ? i + 1 : 0))
            return false;
    return true;
}

static bool makes_sense(uint8_t protocol, Bytes bytes, bool lenient)
{
    switch (protocol) {
    case IPPROTO_UDP:
        return bytes.length >= 8 && be16(bytes.data + 4) == bytes.length;
    case IPPROTO_TCP:
        /* Some stacks leave the urgent pointer unset, which tcp_recognise() holds against them. */
        return tcp_recognise(bytes) || (lenient && bytes.length >= 20 && bytes.data[12] >= 0x50);
    case IPPROTO_IPIP:
    case IPPROTO_IPV6:
        return ip_recognise(bytes) != 0;
    case IPPROTO_ICMP:
    case IPPROTO_ICMPV6:
    case IPPROTO_GRE:
    case IPPROTO_SCTP:
    case IPPROTO_NONE:
        return lenient;
    default:
        return false;
    }
}

static bool read_trailer(Bytes plain, size_t integrity_size, bool lenient, EspPayload *payload)
{
    size_t sent = bytes_sent(plain);
    if (sent < integrity_size + TRAILER_SIZE || sent - integrity_size > plain.length)
        return false;
    size_t end = sent - integrity_size - TRAILER_SIZE;
    size_t padding = plain.data[end];
    if (padding > end)
        return false;
    *payload = (EspPayload){.protocol = plain.data[end + 1],
                            .bytes = bytes_at(plain.data, end - padding, 0)};
    /* A length that agrees is proof enough, and the first ESP (RFC 1827) padded at random. */
    bool has_length =
        payload->protocol == IPPROTO_UDP ||
        (payload->bytes.length && ip_recognise(payload->bytes) == payload->bytes.length);
    return makes_sense(payload->protocol, payload->bytes, lenient) &&
           (has_length || is_padding(plain.data + end - padding, padding));
}

static bool is_cut_udp(Bytes plain, EspSearch search)
{
    size_t length = plain.length >= 8 ? be16(plain.data + 4) : 0;
    if (length < 8 || length + TRAILER_SIZE > bytes_sent(plain))
        return false;
    return starts_sought(search.sought, bytes_text(bytes_skip(plain, 8)), true) ||
           (!search.open_ended && plain.length > 8 && plain.data[8] >> 6 == 2 &&
            bytes_sent(plain) - length <= LONGEST_TAIL);
}

/* Without the trailer, the first header must tell what the payload is. */
static bool guess_payload(Bytes plain, EspSearch search, EspPayload *payload)
{
    *payload = (EspPayload){.bytes = plain};
    size_t ip_length = ip_recognise(plain);
    if (is_cut_udp(plain, search)) {
        payload->protocol = IPPROTO_UDP;
    } else if (tcp_recognise(plain)) {
        /* TCP has no length of its own, so only bytes that cannot be the trailer are safe. */
        size_t least_sent = search.open_ended ? plain.length : bytes_sent(plain);
        size_t header_size = (size_t)(plain.data[12] >> 4) * 4;
        size_t safe = least_sent > LONGEST_TAIL ? least_sent - LONGEST_TAIL : 0;
        bool has_data = safe > header_size;
        payload->protocol = IPPROTO_TCP;
        payload->bytes =
            bytes_at(plain.data, smaller(plain.length, has_data ? safe : header_size), has_data);
        payload->open_ended = true;
    } else if (ip_length &&
               (search.open_ended || bytes_sent(plain) - ip_length <= LONGEST_TAIL + 16)) {
        payload->protocol = IPPROTO_IPIP;
    }
    return payload->protocol != 0;
}

bool esp_find_payload(Bytes plain, EspSearch search, EspPayload *payload)
{
    /* Longest first: a guess that is too long reads payload, which is seldom like a trailer. */
    static const size_t integrity_sizes[] = {32, 24, 16, 12, 8, 0};
    for (size_t i = 0; i < COUNT_OF(integrity_sizes) && !search.open_ended; i++)
        if (read_trailer(plain, integrity_sizes[i], search.lenient, payload))
            return true;
    return search.is_cut && guess_payload(plain, search, payload);
}
