/* Stores lines with their text in one buffer. */
#include "input/log/line_list.h"

#include <stdlib.h>

#include "base/memory.h"

void line_list_reserve(LineList *list, size_t count, size_t size)
{
    list->items = memory_resize(list->items, count, sizeof(*list->items));
    list->capacity = count;
    buffer_reserve(&list->text, size);
}

void line_list_add(LineList *list, const Line *line)
{
    list->items = memory_grow(list->items, list->count, &list->capacity, sizeof(*list->items));
    list->items[list->count++] = (StoredLine){.offset = list->text.length, .line = *line};
    buffer_add(&list->text, line->text);
}

void line_list_extend(LineList *list, const Line *piece)
{
    StoredLine *last = &list->items[list->count - 1];
    if (piece->text.length) {
        buffer_add(&list->text, slice_take(SLICE("  "), own_blanks(&last->line)));
        buffer_add(&list->text, piece->text);
        last->line.text.length = list->text.length - last->offset;
        last->line.padding = piece->padding;
    }
    last->line.flags &= (uint8_t)~LINE_UNENDED;
    last->line.flags = (last->line.flags | piece->flags) & (uint8_t)~LINE_PLAIN;
}

void line_list_mark_last(LineList *list, uint8_t flags)
{
    list->items[list->count - 1].line.flags |= flags;
}

void line_list_truncate(LineList *list, size_t count)
{
    if (count < list->count) {
        buffer_truncate(&list->text, list->items[count].offset);
        list->count = count;
    }
}

void line_list_free(LineList *list)
{
    buffer_free(&list->text);
    free(list->items);
    *list = (LineList){0};
}
