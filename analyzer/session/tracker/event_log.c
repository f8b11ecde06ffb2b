/* Keeps ICMP errors, resets and losses until the calls that they concern are closed. */
#include "session/tracker/event_log.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/tracker/limits.h"

typedef struct {
    WireEvent event;
    int64_t when;
    uint64_t number;
} KeptEvent;

typedef struct {
    Address low, high;
} PairKey;

typedef struct {
    TableEntry entry;
    ListLink link;
    PairKey key;
    uint64_t last_search;
    KeptEvent *events;
    size_t count, capacity;
} Pair;

typedef struct {
    KeptEvent *items;
    size_t count, capacity;
} Found;

static PairKey key_of(const Endpoint *a, const Endpoint *b)
{
    if (memcmp(&a->address, &b->address, sizeof(Address)) < 0)
        return (PairKey){a->address, b->address};
    return (PairKey){b->address, a->address};
}

static Pair *find_pair(const EventLog *log, const PairKey *key)
{
    return (Pair *)table_find(&log->pairs, KEY_OF(*key));
}

static void remove_pair(EventLog *log, Pair *pair)
{
    table_remove(&log->pairs, &pair->entry);
    list_remove(&log->all_pairs, &pair->link);
    free(pair->events);
    free(pair);
}

static void drop_older_half(EventLog *log)
{
    uint64_t first_kept = log->added - log->count / 2;
    for (ListLink *link = log->all_pairs.first; link;) {
        Pair *pair = CONTAINER_OF(link, Pair, link);
        link = link->next;
        size_t old = 0;
        for (; old < pair->count && pair->events[old].number < first_kept; old++)
            if (pair->events[old].when >= log->complete_from)
                log->complete_from = pair->events[old].when + 1;
        log->count -= old;
        pair->capacity = pair->count -= old;
        if (pair->count == 0) {
            remove_pair(log, pair);
            continue;
        }
        memmove(pair->events, pair->events + old, pair->count * sizeof(KeptEvent));
        pair->events = memory_resize(pair->events, pair->count, sizeof(KeptEvent));
    }
}

/* Every packet of an encrypted flow may be reported; one a second tells as much. */
static bool adds_nothing(const Pair *pair, const WireEvent *event, int64_t now)
{
    for (size_t i = pair->count; event->kind == EVENT_ENCRYPTED && i && i + 4 > pair->count; i--) {
        const KeptEvent *kept = &pair->events[i - 1];
        if (kept->event.kind == event->kind && now - kept->when < SECOND &&
            endpoint_equal(&kept->event.source, &event->source))
            return true;
    }
    return false;
}

void event_log_add(EventLog *log, const WireEvent *event, int64_t now)
{
    if (log->count == KEPT_EVENT_LIMIT)
        drop_older_half(log);
    PairKey key = key_of(&event->source, &event->destination);
    Pair *pair = find_pair(log, &key);
    if (!pair) {
        pair = memory_alloc(sizeof(*pair));
        *pair = (Pair){.key = key, .events = memory_alloc(sizeof(KeptEvent)), .capacity = 1};
        table_insert(&log->pairs, &pair->entry, KEY_OF(pair->key));
        list_append(&log->all_pairs, &pair->link);
    } else if (adds_nothing(pair, event, now)) {
        return;
    }
    pair->events = memory_grow(pair->events, pair->count, &pair->capacity, sizeof(KeptEvent));
    pair->events[pair->count++] = (KeptEvent){*event, now, log->added++};
    log->count++;
}

static size_t first_at(const Pair *pair, int64_t from)
{
    size_t low = 0;
    size_t high = pair->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (pair->events[middle].when < from)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The limit holds for each pair, so that a busy core link cannot crowd out the UE's own. */
static bool collect(const Pair *pair, int64_t from, int64_t until, Found *found)
{
    size_t first = first_at(pair, from);
    for (size_t i = first; i < pair->count && pair->events[i].when <= until; i++) {
        if (i - first == CALL_EVENT_LIMIT)
            return false;
        found->items = memory_grow(found->items, found->count, &found->capacity, sizeof(KeptEvent));
        found->items[found->count++] = pair->events[i];
    }
    return true;
}

static int by_number(const void *a, const void *b)
{
    return ((const KeptEvent *)a)->number < ((const KeptEvent *)b)->number ? -1 : 1;
}

bool event_log_attach(EventLog *log, Call *call, int64_t from, int64_t until)
{
    bool complete = log->complete_from == 0 || from >= log->complete_from;
    Found found = {0};
    log->searches++;
    for (size_t i = 0; log->count && i < call->message_count; i++) {
        PairKey key = key_of(&call->messages[i].source, &call->messages[i].destination);
        Pair *pair = find_pair(log, &key);
        if (pair && pair->last_search != log->searches) {
            pair->last_search = log->searches;
            complete &= collect(pair, from, until, &found);
        }
    }
    if (found.count) {
        qsort(found.items, found.count, sizeof(KeptEvent), by_number);
        WireEvent *events = memory_resize(NULL, found.count, sizeof(*events));
        for (size_t i = 0; i < found.count; i++)
            events[i] = found.items[i].event;
        call->events = events;
        call->event_count = found.count;
    }
    free(found.items);
    return complete;
}

void event_log_free(EventLog *log)
{
    for (ListLink *link = log->all_pairs.first; link;) {
        Pair *pair = CONTAINER_OF(link, Pair, link);
        link = link->next;
        remove_pair(log, pair);
    }
    table_free(&log->pairs);
    *log = (EventLog){0};
}
