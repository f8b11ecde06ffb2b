/* Growing bytes on the heap, always followed by a NUL. */
#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

enum { FIRST_CAPACITY = 128 };

static __attribute__((noinline)) void grow(Buffer *buffer, size_t extra)
{
    if (extra > SIZE_MAX / 4)
        memory_exhausted();
    size_t needed = buffer->length + extra + 1;
    size_t doubled = buffer->capacity ? buffer->capacity * 2 : FIRST_CAPACITY;
    buffer->capacity = needed > doubled ? needed : doubled;
    buffer->data = memory_resize(buffer->data, buffer->capacity, 1);
}

char *buffer_reserve(Buffer *buffer, size_t extra)
{
    if (!buffer->data || extra >= buffer->capacity - buffer->length)
        grow(buffer, extra);
    return buffer->data + buffer->length;
}

void buffer_commit(Buffer *buffer, size_t written)
{
    buffer->length += written;
    buffer->data[buffer->length] = '\0';
}

void buffer_add(Buffer *buffer, Slice text)
{
    char *end = buffer_reserve(buffer, text.length);
    if (text.length)
        memcpy(end, text.data, text.length);
    buffer_commit(buffer, text.length);
}

void buffer_add_string(Buffer *buffer, const char *text)
{
    buffer_add(buffer, slice_of(text));
}

void buffer_add_char(Buffer *buffer, char c)
{
    *buffer_reserve(buffer, 1) = c;
    buffer_commit(buffer, 1);
}

void buffer_add_number(Buffer *buffer, uint64_t number)
{
    char digits[20];
    size_t start = sizeof(digits);
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    buffer_add(buffer, (Slice){digits + start, sizeof(digits) - start});
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    char *end = buffer_reserve(buffer, 0);
    size_t room = buffer->capacity - buffer->length;
    int length = vsnprintf(end, room, format, arguments);
    size_t size = length > 0 ? (size_t)length : 0;
    if (size >= room)
        vsnprintf(buffer_reserve(buffer, size), size + 1, format, again);
    va_end(again);
    buffer_commit(buffer, size);
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_truncate(Buffer *buffer, size_t length)
{
    if (length < buffer->length) {
        buffer->length = length;
        buffer->data[length] = '\0';
    }
}

void buffer_drop_front(Buffer *buffer, size_t count)
{
    Slice rest = slice_skip(buffer_slice(buffer), count);
    if (count && rest.length)
        memmove(buffer->data, rest.data, rest.length);
    buffer_truncate(buffer, rest.length);
}

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}
