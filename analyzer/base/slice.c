/* Borrowed bytes with a length. */
#include "base/slice.h"

bool bytes_equal_nocase(const char *a, const char *b, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (a[i] != b[i] && ascii_lower(a[i]) != ascii_lower(b[i]))
            return false;
    return true;
}

Slice slice_find(Slice text, Slice needle)
{
    const char *at = text.data ? memmem(text.data, text.length, needle.data, needle.length) : NULL;
    return at ? slice_skip(text, (size_t)(at - text.data)) : NO_SLICE;
}

Slice slice_find_nocase(Slice text, Slice needle)
{
    for (size_t i = 0; i + needle.length <= text.length; i++)
        if (slice_starts_nocase(slice_skip(text, i), needle))
            return slice_skip(text, i);
    return NO_SLICE;
}

Slice slice_unquote(Slice text)
{
    if (text.length >= 2 && text.data[0] == '"' && text.data[text.length - 1] == '"')
        return (Slice){text.data + 1, text.length - 2};
    return text;
}

bool slice_to_u64(Slice text, uint64_t *value)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_digit(text.data[i]) || __builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_add_overflow(sum, text.data[i] - '0', &sum))
            return false;
    if (text.length == 0)
        return false;
    *value = sum;
    return true;
}
