/* An intrusive priority queue: lowest key first, and equal keys in the order of their arrival.
 * A zeroed Heap is empty, and a zeroed HeapItem is in none. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    int64_t key;
    uint64_t serial;
    size_t place; /* counted from 1; 0 outside the heap */
} HeapItem;

typedef struct {
    HeapItem **items;
    size_t count, capacity;
    uint64_t serial;
} Heap;

static inline HeapItem *heap_first(const Heap *heap)
{
    return heap->count ? heap->items[0] : NULL;
}

/* Adds the item, or moves it if it is in the heap already. */
void heap_set(Heap *heap, HeapItem *item, int64_t key);
/* Does nothing if the item is outside the heap. */
void heap_remove(Heap *heap, HeapItem *item);
/* The items belong to their owner. */
void heap_free(Heap *heap);
