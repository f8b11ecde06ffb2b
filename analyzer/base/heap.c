/* An intrusive priority queue: lowest key first, and equal keys in the order of their arrival. */
#include "base/heap.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/memory.h"

static bool comes_before(const HeapItem *a, const HeapItem *b)
{
    return a->key != b->key ? a->key < b->key : a->serial < b->serial;
}

static HeapItem *item_at(const Heap *heap, size_t place)
{
    return heap->items[place - 1];
}

static void put(Heap *heap, HeapItem *item, size_t place)
{
    heap->items[place - 1] = item;
    item->place = place;
}

/* Moves the vacant `place` up or down to where the item belongs. */
static void settle(Heap *heap, HeapItem *item, size_t place)
{
    for (; place > 1 && comes_before(item, item_at(heap, place / 2)); place /= 2)
        put(heap, item_at(heap, place / 2), place);
    for (size_t child = place * 2; child <= heap->count; place = child, child *= 2) {
        if (child < heap->count && comes_before(item_at(heap, child + 1), item_at(heap, child)))
            child++;
        if (!comes_before(item_at(heap, child), item))
            break;
        put(heap, item_at(heap, child), place);
    }
    put(heap, item, place);
}

void heap_set(Heap *heap, HeapItem *item, int64_t key)
{
    if (!item->place) {
        heap->items = memory_grow(heap->items, heap->count, &heap->capacity, sizeof(HeapItem *));
        item->place = ++heap->count;
        item->serial = heap->serial++;
    }
    item->key = key;
    settle(heap, item, item->place);
}

void heap_remove(Heap *heap, HeapItem *item)
{
    if (!item->place)
        return;
    HeapItem *last = item_at(heap, heap->count--);
    if (last != item)
        settle(heap, last, item->place);
    item->place = 0;
}

void heap_free(Heap *heap)
{
    free(heap->items);
    *heap = (Heap){0};
}
