/* Keeps each call in the queue of its wait, and closes those whose time is up. */
#include "session/tracker/open_calls.h"

#include <stdlib.h>

#include "base/memory.h"

enum { CALL_OVERHEAD = sizeof(OpenCall) + 24 };

static const int64_t wait_times[WAIT_KINDS] = {LINGER_TIME, RESPONSE_TIME, SET_UP_TIME,
                                               SESSION_TIME};

static List *queue_of(OpenCalls *calls, const OpenCall *call)
{
    return &calls->queues[lifecycle_wait(&call->lifecycle)];
}

static OpenCall *first_in(const List *queue)
{
    return queue->first ? CONTAINER_OF(queue->first, OpenCall, link) : NULL;
}

void open_calls_close(OpenCalls *calls, OpenCall *call, CallEnd end)
{
    calls->on_close(calls->context, call, end);
    key_index_drop(&calls->aliases, &call->aliases);
    table_remove(&calls->table, &call->entry);
    list_remove(queue_of(calls, call), &call->link);
    calls->store->overhead -= CALL_OVERHEAD;
    free(call);
}

void open_calls_close_expired(OpenCalls *calls)
{
    int64_t now = calls->clock->elapsed;
    if (now <= calls->next_expiry)
        return;
    calls->next_expiry = now + LINGER_TIME;
    for (int wait = 0; wait < WAIT_KINDS; wait++) {
        for (OpenCall *call = first_in(&calls->queues[wait]); call;) {
            int64_t expiry = call->last_heard + wait_times[wait];
            if (expiry >= now) {
                if (expiry < calls->next_expiry)
                    calls->next_expiry = expiry;
                break;
            }
            List rest = {.first = call->link.next};
            open_calls_close(calls, call, CALL_TIMED_OUT);
            call = first_in(&rest);
        }
    }
}

static void close_longest_silent(OpenCalls *calls, const WireMessage *message)
{
    OpenCall *oldest = NULL;
    for (int wait = 0; wait < WAIT_KINDS; wait++) {
        OpenCall *call = first_in(&calls->queues[wait]);
        if (call && (!oldest || call->last_heard < oldest->last_heard))
            oldest = call;
    }
    input_warn(message->input, message->frame,
               "more than the limit of %d open calls: the one silent for longest is judged as far "
               "as it has come",
               OPEN_CALL_LIMIT);
    if (oldest)
        open_calls_close(calls, oldest, CALL_CUT_OFF);
}

OpenCall *open_calls_add(OpenCalls *calls, uint64_t key, const WireMessage *message)
{
    if (calls->table.count == OPEN_CALL_LIMIT)
        close_longest_silent(calls, message);
    OpenCall *call = memory_alloc(sizeof(*call));
    *call = (OpenCall){.key = key, .serial = ++calls->last_serial, .began = calls->clock->elapsed};
    table_insert(&calls->table, &call->entry, KEY_OF(call->key));
    list_append(queue_of(calls, call), &call->link);
    calls->store->overhead += CALL_OVERHEAD;
    return call;
}

OpenCall *open_calls_find(const OpenCalls *calls, uint64_t key)
{
    OpenCall *call = (OpenCall *)table_find(&calls->table, KEY_OF(key));
    const IndexKey *alias = call ? NULL : key_index_find(&calls->aliases, key);
    return alias ? alias->owner : call;
}

void open_calls_touch(OpenCalls *calls, OpenCall *call)
{
    call->last_heard = calls->clock->elapsed;
    list_move_to_end(queue_of(calls, call), &call->link);
}

void open_calls_note(OpenCalls *calls, OpenCall *call, const WireMessage *message, const Peek *peek)
{
    list_remove(queue_of(calls, call), &call->link);
    lifecycle_note(&call->lifecycle, message, peek);
    list_append(queue_of(calls, call), &call->link);
    call->last_heard = calls->clock->elapsed;
}

static int by_serial(const void *a, const void *b)
{
    return (*(OpenCall *const *)a)->serial < (*(OpenCall *const *)b)->serial ? -1 : 1;
}

void open_calls_close_all(OpenCalls *calls)
{
    open_calls_close_expired(calls);
    OpenCall **sorted = memory_resize(NULL, calls->table.count, sizeof(OpenCall *));
    size_t count = 0;
    for (int wait = 0; wait < WAIT_KINDS; wait++)
        for (ListLink *link = calls->queues[wait].first; link; link = link->next)
            sorted[count++] = CONTAINER_OF(link, OpenCall, link);
    qsort(sorted, count, sizeof(OpenCall *), by_serial);
    for (size_t i = 0; i < count; i++)
        open_calls_close(calls, sorted[i], CALL_TRACE_ENDS);
    free(sorted);
    table_free(&calls->table);
    key_index_free(&calls->aliases);
}
