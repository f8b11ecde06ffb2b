/* Queues what a wait holds back. */
#include "net/outbox.h"

#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "net/limits.h"

typedef struct {
    HeapItem place;
    size_t size;
    const Claimant *claimant; /* NULL for an event */
    union {
        WireMessage message;
        WireEvent event;
    };
    LogLine tail[]; /* a message's lines, then its text */
} Parcel;

void outbox_wait(Outbox *outbox, Wait *wait, int64_t order, int64_t deadline)
{
    heap_set(&outbox->holds, &wait->hold, order);
    heap_set(&outbox->deadlines, &wait->deadline, deadline);
}

void outbox_end_wait(Outbox *outbox, Wait *wait)
{
    heap_remove(&outbox->holds, &wait->hold);
    heap_remove(&outbox->deadlines, &wait->deadline);
}

Wait *outbox_take_overdue(Outbox *outbox, int64_t now)
{
    HeapItem *first = heap_first(&outbox->deadlines);
    if (!first || first->key > now)
        return NULL;
    Wait *wait = CONTAINER_OF(first, Wait, deadline);
    outbox_end_wait(outbox, wait);
    return wait;
}

static bool is_held(const Outbox *outbox, int64_t order)
{
    return outbox->holds.count && heap_first(&outbox->holds)->key < order;
}

static bool must_queue(const Outbox *outbox, int64_t order)
{
    return outbox->parcels.count || is_held(outbox, order);
}

static Parcel *add_parcel(Outbox *outbox, int64_t order, const Claimant *claimant, size_t tail_size)
{
    Parcel *parcel = memory_alloc(sizeof(*parcel) + tail_size);
    parcel->place = (HeapItem){0};
    parcel->size = sizeof(*parcel) + tail_size;
    parcel->claimant = claimant;
    outbox->parcel_bytes += parcel->size;
    heap_set(&outbox->parcels, &parcel->place, order);
    return parcel;
}

void outbox_message(Outbox *outbox, const Claimant *claimant, int64_t order,
                    const WireMessage *message)
{
    if (!must_queue(outbox, order)) {
        claimant->take(outbox->sink, message);
        return;
    }
    size_t lines_size = message->log_line_count * sizeof(LogLine);
    Parcel *parcel = add_parcel(outbox, order, claimant, lines_size + message->text.length);
    parcel->message = *message;
    if (lines_size)
        parcel->message.log_lines = memcpy(parcel->tail, message->log_lines, lines_size);
    parcel->message.text.data =
        memcpy((char *)parcel->tail + lines_size, message->text.data, message->text.length);
}

void outbox_event(Outbox *outbox, const Route *route, WireEventKind kind, const char *detail)
{
    if (!outbox->sink->event)
        return;
    WireEvent event = {
        kind, detail, route->stamp.frame, route->stamp.time, route->source, route->destination};
    if (must_queue(outbox, route->stamp.order))
        add_parcel(outbox, route->stamp.order, NULL, 0)->event = event;
    else
        outbox->sink->event(outbox->sink->context, &event);
}

void outbox_release(Outbox *outbox)
{
    while (outbox->parcels.count) {
        Parcel *parcel = CONTAINER_OF(heap_first(&outbox->parcels), Parcel, place);
        if (is_held(outbox, parcel->place.key) && outbox->parcel_bytes <= OUTBOX_BYTES_LIMIT)
            return;
        heap_remove(&outbox->parcels, &parcel->place);
        outbox->parcel_bytes -= parcel->size;
        if (parcel->claimant)
            parcel->claimant->take(outbox->sink, &parcel->message);
        else
            outbox->sink->event(outbox->sink->context, &parcel->event);
        free(parcel);
    }
}

void outbox_free(Outbox *outbox)
{
    heap_free(&outbox->holds);
    heap_free(&outbox->deadlines);
    heap_free(&outbox->parcels);
}
