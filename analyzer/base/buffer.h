/* Growing bytes on the heap, always followed by a NUL. A zeroed Buffer is empty. */
#pragma once

#include <stdarg.h>

#include "base/slice.h"

typedef struct {
    char *data;
    size_t length;
    size_t capacity;
} Buffer;

/* Makes room for `extra` more bytes and returns where they go; buffer_commit() then counts them. */
char *buffer_reserve(Buffer *buffer, size_t extra);
void buffer_commit(Buffer *buffer, size_t written);

void buffer_add(Buffer *buffer, Slice text);
void buffer_add_string(Buffer *buffer, const char *text);
void buffer_add_char(Buffer *buffer, char c);
void buffer_add_number(Buffer *buffer, uint64_t number);
__attribute__((format(printf, 2, 3))) void buffer_printf(Buffer *buffer, const char *format, ...);
__attribute__((format(printf, 2, 0))) void buffer_vprintf(Buffer *buffer, const char *format,
                                                          va_list arguments);

void buffer_truncate(Buffer *buffer, size_t length);
void buffer_drop_front(Buffer *buffer, size_t count);
void buffer_free(Buffer *buffer);

/* Valid until the buffer next changes; never absent. */
static inline Slice buffer_slice(const Buffer *buffer)
{
    return (Slice){buffer->data ? buffer->data : "", buffer->length};
}
