#include "net/outbox.h"

#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "net/limits.h"

typedef enum { PARCEL_MESSAGE, PARCEL_EVENT, PARCEL_RTP } ParcelKind;

typedef struct {
    HeapItem place;
    size_t size;
    ParcelKind kind;
    union {
        WireMessage message;
        WireEvent event; /* for RTP too */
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

static Parcel *add_parcel(Outbox *outbox, int64_t order, ParcelKind kind, size_t tail_size)
{
    Parcel *parcel = memory_alloc(sizeof(*parcel) + tail_size);
    parcel->place = (HeapItem){0};
    parcel->size = sizeof(*parcel) + tail_size;
    parcel->kind = kind;
    outbox->parcel_bytes += parcel->size;
    heap_set(&outbox->parcels, &parcel->place, order);
    return parcel;
}

void outbox_message(Outbox *outbox, int64_t order, const WireMessage *message)
{
    message->input->sip_messages++;
    if (!must_queue(outbox, order)) {
        outbox->sink->message(outbox->sink->context, message);
        return;
    }
    size_t lines_size = message->log_line_count * sizeof(LogLine);
    Parcel *parcel = add_parcel(outbox, order, PARCEL_MESSAGE, lines_size + message->text.length);
    parcel->message = *message;
    if (lines_size)
        parcel->message.log_lines = memcpy(parcel->tail, message->log_lines, lines_size);
    parcel->message.text.data =
        memcpy((char *)parcel->tail + lines_size, message->text.data, message->text.length);
}

static WireEvent event_of(const Route *route, WireEventKind kind, const char *detail)
{
    return (WireEvent){.kind = kind,
                       .detail = detail,
                       .frame = route->stamp.frame,
                       .time = route->stamp.time,
                       .source = route->source,
                       .destination = route->destination};
}

void outbox_event(Outbox *outbox, const Route *route, WireEventKind kind, const char *detail)
{
    if (!outbox->sink->event)
        return;
    WireEvent event = event_of(route, kind, detail);
    if (must_queue(outbox, route->stamp.order))
        add_parcel(outbox, route->stamp.order, PARCEL_EVENT, 0)->event = event;
    else
        outbox->sink->event(outbox->sink->context, &event);
}

void outbox_rtp(Outbox *outbox, const Route *route)
{
    const TraceSink *sink = outbox->sink;
    if (!sink->rtp)
        return;
    if (must_queue(outbox, route->stamp.order))
        add_parcel(outbox, route->stamp.order, PARCEL_RTP, 0)->event = event_of(route, 0, NULL);
    else
        sink->rtp(sink->context, &route->source, &route->destination, route->stamp.time);
}

static void hand_over(const TraceSink *sink, const Parcel *parcel)
{
    const WireEvent *event = &parcel->event;
    if (parcel->kind == PARCEL_MESSAGE)
        sink->message(sink->context, &parcel->message);
    else if (parcel->kind == PARCEL_EVENT)
        sink->event(sink->context, event);
    else
        sink->rtp(sink->context, &event->source, &event->destination, event->time);
}

void outbox_release(Outbox *outbox)
{
    while (outbox->parcels.count) {
        Parcel *parcel = CONTAINER_OF(heap_first(&outbox->parcels), Parcel, place);
        if (is_held(outbox, parcel->place.key) && outbox->parcel_bytes <= OUTBOX_BYTES_LIMIT)
            return;
        heap_remove(&outbox->parcels, &parcel->place);
        outbox->parcel_bytes -= parcel->size;
        hand_over(outbox->sink, parcel);
        free(parcel);
    }
}

void outbox_free(Outbox *outbox)
{
    heap_free(&outbox->holds);
    heap_free(&outbox->deadlines);
    heap_free(&outbox->parcels);
}
