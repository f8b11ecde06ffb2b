/* Brings what ties messages into one form, and hashes it. */
#include "session/core/key.h"

#include "base/table.h"

/* Fewer digits are an extension, which means something only in its domain. */
enum { GLOBAL_DIGITS = 8, TEXT_LIMIT = 256 };

CoreKey core_key(KeyKind kind, const Address *first, const Address *second, uint64_t number)
{
    struct {
        uint64_t number;
        uint32_t kind;
        Address first, second;
    } parts = {.number = number, .kind = kind};
    if (first)
        parts.first = *first;
    if (second)
        parts.second = *second;
    return (CoreKey){table_hash(KEY_OF(parts)), kind};
}

CoreKey core_text_key(KeyKind kind, Slice text, uint64_t number)
{
    const uint64_t parts[] = {table_hash(text), kind, number};
    return (CoreKey){table_hash(KEY_OF(parts)), kind};
}

static CoreKey key_without_case(KeyKind kind, Slice text, uint64_t number)
{
    char lower[TEXT_LIMIT];
    text = slice_take(text, sizeof(lower));
    for (size_t i = 0; i < text.length; i++)
        lower[i] = ascii_lower(text.data[i]);
    return core_text_key(kind, (Slice){lower, text.length}, number);
}

/* Without the plus and the visual separators of RFC 3966; empty if it is no number. */
static Slice digits_of(Slice user, char digits[TEXT_LIMIT])
{
    size_t count = 0;
    for (size_t i = 0; i < user.length && i < TEXT_LIMIT; i++) {
        if (ascii_is_digit(user.data[i]))
            digits[count++] = user.data[i];
        else if (!user.data[i] || !strchr("+-.()", user.data[i]))
            return NO_SLICE;
    }
    return (Slice){digits, count};
}

CoreKey core_identity_key(KeyKind kind, Slice identity)
{
    if (slice_starts_nocase(identity, SLICE("sip:")) ||
        slice_starts_nocase(identity, SLICE("sips:")) ||
        slice_starts_nocase(identity, SLICE("tel:")))
        slice_cut(&identity, ':');
    Slice user = slice_cut(&identity, '@');
    user = slice_cut(&user, ';');
    char text[TEXT_LIMIT];
    Slice digits = digits_of(user, text);
    if (digits.length >= GLOBAL_DIGITS)
        return core_text_key(kind, digits, 0);
    return key_without_case(kind, user, key_without_case(kind, slice_cut(&identity, ';'), 0).hash);
}

CoreKey core_host_key(Slice host)
{
    char text[TEXT_LIMIT];
    Slice digits = digits_of(host, text);
    if (slice_ends(host, SLICE(".")))
        host.length--;
    return key_without_case(KEY_HOST, digits.length ? digits : host, 0);
}

CoreKey core_prefix_key(const Address *address)
{
    Address prefix = {.version = address->version};
    memcpy(prefix.bytes, address->bytes, 8);
    return core_key(KEY_PREFIX, &prefix, NULL, 0);
}

CoreKey core_media_key(KeyKind kind, const Endpoint *endpoint, uint16_t other_port)
{
    return core_key(kind, &endpoint->address, NULL,
                    (endpoint->port & 0xFFFEU) << 16 | (other_port & 0xFFFEU));
}
