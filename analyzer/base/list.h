/* An intrusive doubly linked list, for queues in order of last use. A zeroed List is empty. */
#pragma once

#include <stddef.h>

typedef struct ListLink {
    struct ListLink *previous, *next;
} ListLink;

typedef struct {
    ListLink *first, *last;
} List;

#define CONTAINER_OF(pointer, type, member)                                                        \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))

static inline void list_append(List *list, ListLink *link)
{
    *link = (ListLink){.previous = list->last};
    *(list->last ? &list->last->next : &list->first) = link;
    list->last = link;
}

static inline void list_remove(List *list, ListLink *link)
{
    *(link->previous ? &link->previous->next : &list->first) = link->next;
    *(link->next ? &link->next->previous : &list->last) = link->previous;
}

static inline void list_move_to_end(List *list, ListLink *link)
{
    list_remove(list, link);
    list_append(list, link);
}
