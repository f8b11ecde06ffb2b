/* Turns the records of a call's journal into a Call. */
#include "session/tracker/closed_call.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/memory.h"
#include "session/core/record.h"
#include "session/tracker/limits.h"
#include "session/tracker/peek.h"

struct TiedCalls {
    atomic_size_t holders;
    const Call *calls[];
};

typedef struct {
    WireMessage *messages;
    size_t message_count, message_capacity;
    CallMedia media;
    Registration *registrations;
    size_t registration_count, registration_capacity;
    Registration pending;
    const WireMessage *refusal;
} Parts;

static void add_message(Parts *parts, const WireMessage *message)
{
    parts->messages = memory_grow(parts->messages, parts->message_count, &parts->message_capacity,
                                  sizeof(*message));
    parts->messages[parts->message_count++] = *message;
}

static void add_registration(Parts *parts, const Registration *registration)
{
    for (size_t i = 0; i < parts->registration_count; i++)
        if (parts->registrations[i].device == registration->device &&
            parts->registrations[i].emergency == registration->emergency)
            return;
    if (parts->registration_count == CALL_REGISTRATION_LIMIT || !registration->request)
        return;
    parts->registrations = memory_grow(parts->registrations, parts->registration_count,
                                       &parts->registration_capacity, sizeof(*registration));
    parts->registrations[parts->registration_count++] = *registration;
}

static void add_record(Parts *parts, Record *record)
{
    switch (record->kind) {
    case RECORD_MESSAGE:
        add_message(parts, record_message(record));
        break;
    case RECORD_FLOW:
        call_media_add_flow(&parts->media, (const MediaFlow *)record->bytes);
        break;
    case RECORD_VISIBILITY:
        call_media_add_visibility(&parts->media, (const MediaVisibility *)record->bytes);
        break;
    case RECORD_REGISTRATION:
        parts->pending = *(const Registration *)record->bytes;
        break;
    case RECORD_REFUSAL:
        parts->refusal = record_message(record);
        break;
    case RECORD_REQUEST:
        parts->pending.request = record_message(record);
        break;
    case RECORD_CHALLENGE:
        parts->pending.challenge = record_message(record);
        break;
    default:
        parts->pending.accept = record_message(record);
        add_registration(parts, &parts->pending);
    }
}

/* A de-registration may start with the end of its subscription, under another Call-ID. */
static Slice call_id_of(const Call *call)
{
    Peek first;
    peek_message(&call->messages[0], &first);
    for (size_t i = 1; first.method == PEEK_SUBSCRIBE && i < call->message_count; i++) {
        Peek later;
        peek_message(&call->messages[i], &later);
        if (later.method == PEEK_REGISTER)
            return later.call_id;
    }
    return first.call_id;
}

ClosedCall *closed_call_new(Records records)
{
    Parts parts = {0};
    RecordCursor cursor = {.piece = records.first};
    for (Record *record = record_next(&cursor); record; record = record_next(&cursor))
        add_record(&parts, record);
    ClosedCall *closed = memory_alloc(sizeof(*closed));
    *closed = (ClosedCall){.records = records};
    closed->call = (Call){
        .messages = parts.messages,
        .message_count = parts.message_count,
        .earlier_refusal = parts.refusal,
        .registrations = parts.registrations,
        .registration_count = parts.registration_count,
        .media = parts.media,
    };
    if (parts.message_count == 0) {
        closed_call_free(closed);
        return NULL;
    }
    closed->call.call_id = call_id_of(&closed->call);
    return closed;
}

static int by_serial(const void *a, const void *b)
{
    return (*(ClosedCall *const *)a)->serial < (*(ClosedCall *const *)b)->serial ? -1 : 1;
}

void closed_calls_tie(ClosedCall **calls, size_t count)
{
    if (count < 2)
        return;
    qsort(calls, count, sizeof(ClosedCall *), by_serial);
    TiedCalls *tied = memory_alloc(sizeof(*tied) + count * sizeof(const Call *));
    atomic_init(&tied->holders, count);
    for (size_t i = 0; i < count; i++) {
        tied->calls[i] = &calls[i]->call;
        calls[i]->tied = tied;
        calls[i]->call.tied = tied->calls;
        calls[i]->call.tied_count = count;
    }
}

size_t closed_call_size(const ClosedCall *closed)
{
    size_t size = 0;
    for (size_t i = 0; i < closed->call.message_count; i++)
        size += closed->call.messages[i].text.length;
    return size;
}

static void free_call(ClosedCall *closed)
{
    free((void *)closed->call.messages);
    free((void *)closed->call.registrations);
    free((void *)closed->call.events);
    call_media_free(&closed->call.media);
    core_trails_free(closed->call.core);
    records_free(&closed->records);
    free(closed);
}

ClosedCall *closed_call_hold(ClosedCall *closed)
{
    atomic_fetch_add(&closed->further_holders, 1);
    return closed;
}

void closed_call_free(ClosedCall *closed)
{
    if (atomic_fetch_sub(&closed->further_holders, 1))
        return;
    TiedCalls *tied = closed->tied;
    size_t count = closed->call.tied_count;
    if (!tied) {
        free_call(closed);
    } else if (atomic_fetch_sub(&tied->holders, 1) == 1) {
        for (size_t i = 0; i < count; i++)
            free_call(CONTAINER_OF(tied->calls[i], ClosedCall, call));
        free(tied);
    }
}
