/* Sorts closed calls by their beginning, within a bounded window. */
#include "session/tracker/call_order.h"

#include "session/tracker/limits.h"

static ClosedCall *call_at(ListLink *link)
{
    return CONTAINER_OF(link, ClosedCall, link);
}

static void pass_on_first(CallOrder *order)
{
    ClosedCall *closed = call_at(order->calls.first);
    list_remove(&order->calls, &closed->link);
    order->count--;
    order->size -= closed_call_size(closed);
    order->sink.call(order->sink.context, closed);
}

static void insert_sorted(List *calls, ClosedCall *closed)
{
    ListLink *before = calls->last;
    if (before && closed->serial < call_at(calls->first)->serial)
        before = NULL;
    while (before && call_at(before)->serial > closed->serial)
        before = before->previous;
    ListLink *after = before ? before->next : calls->first;
    closed->link = (ListLink){before, after};
    *(before ? &before->next : &calls->first) = &closed->link;
    *(after ? &after->previous : &calls->last) = &closed->link;
}

void call_order_add(CallOrder *order, ClosedCall *closed)
{
    insert_sorted(&order->calls, closed);
    order->count++;
    order->size += closed_call_size(closed);
    while (order->count > SORTED_CALL_LIMIT || order->size > SORTED_SIZE_LIMIT)
        pass_on_first(order);
}

void call_order_flush(CallOrder *order)
{
    while (order->count)
        pass_on_first(order);
}
