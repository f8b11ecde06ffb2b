#include "session/tracker/media.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/tracker/closed_call.h"
#include "session/tracker/limits.h"

/* Calls share a counter: the legs of a B2BUA announce one endpoint under two Call-IDs. */
struct Counter {
    TableEntry entry;
    Endpoint endpoint;
    uint32_t users;
    uint64_t packets_to, packets_from;
};

typedef struct {
    Counter *counter;
    uint64_t earlier_to, earlier_from;
} Stream;

struct MediaWatch {
    ListLink link;
    MediaWatch **owner;
    Journal *journal;
    Stream *streams;
    size_t count;
};

/* What one stream takes on the heap, with its counter and its share of the watch. */
enum { STREAM_OVERHEAD = 160 };
enum { RECENT_BITS = 14 };

static Counter *find_counter(const MediaMonitor *monitor, const Endpoint *endpoint)
{
    return (Counter *)table_find(&monitor->counters, KEY_OF(*endpoint));
}

static Counter **recent_slot(const MediaMonitor *monitor, const Endpoint *endpoint)
{
    uint64_t halves[2];
    memcpy(halves, endpoint->address.bytes, sizeof(halves));
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    uint64_t mixed = ((halves[0] ^ __builtin_bswap64(halves[1])) * golden_ratio + endpoint->port);
    return &monitor->recent[mixed * golden_ratio >> (64 - RECENT_BITS)];
}

static inline Counter *find_quickly(const MediaMonitor *monitor, const Endpoint *endpoint)
{
    Counter **slot = recent_slot(monitor, endpoint);
    if (*slot && endpoint_equal(&(*slot)->endpoint, endpoint))
        return *slot;
    Counter *counter = find_counter(monitor, endpoint);
    if (counter)
        *slot = counter;
    return counter;
}

static void count_waiting_packets(MediaMonitor *monitor)
{
    for (size_t i = 0; i < monitor->waiting_count; i++) {
        Counter *receiver = find_quickly(monitor, &monitor->waiting[i].destination);
        Counter *sender = find_quickly(monitor, &monitor->waiting[i].source);
        if (receiver)
            receiver->packets_to++;
        if (sender)
            sender->packets_from++;
    }
    monitor->waiting_count = 0;
}

void media_count_packet(MediaMonitor *monitor, const Endpoint *source, const Endpoint *destination)
{
    if (!monitor->recent)
        monitor->recent = memory_zeroed(1U << RECENT_BITS, sizeof(Counter *));
    if (monitor->waiting_count == COUNT_OF(monitor->waiting))
        count_waiting_packets(monitor);
    monitor->waiting[monitor->waiting_count].source = *source;
    monitor->waiting[monitor->waiting_count++].destination = *destination;
}

static void settle_stream(MediaMonitor *monitor, Journal *journal, const Stream *stream)
{
    Counter *counter = stream->counter;
    MediaCount *count = journal_add(monitor->store, journal, RECORD_MEDIA, sizeof(*count));
    *count = (MediaCount){counter->endpoint, counter->packets_to - stream->earlier_to,
                          counter->packets_from - stream->earlier_from};
    monitor->store->overhead -= STREAM_OVERHEAD;
    if (--counter->users == 0) {
        if (monitor->recent)
            *recent_slot(monitor, &counter->endpoint) = NULL;
        table_remove(&monitor->counters, &counter->entry);
        free(counter);
    }
}

void media_settle(MediaMonitor *monitor, MediaWatch **watch)
{
    MediaWatch *ended = *watch;
    if (!ended)
        return;
    count_waiting_packets(monitor);
    for (size_t i = 0; i < ended->count; i++)
        settle_stream(monitor, ended->journal, &ended->streams[i]);
    list_remove(&monitor->watches, &ended->link);
    monitor->watch_count--;
    *watch = NULL;
    free(ended->streams);
    free(ended);
}

static MediaWatch *start_watch(MediaMonitor *monitor, MediaWatch **owner, Journal *journal)
{
    if (monitor->watch_count == WATCHED_CALL_LIMIT) {
        monitor->lost_count |= monitor->recent != NULL;
        media_settle(monitor, CONTAINER_OF(monitor->watches.first, MediaWatch, link)->owner);
    }
    MediaWatch *watch = memory_alloc(sizeof(*watch));
    *watch = (MediaWatch){.owner = owner, .journal = journal};
    list_append(&monitor->watches, &watch->link);
    monitor->watch_count++;
    return watch;
}

static void add_stream(MediaMonitor *monitor, MediaWatch *watch, const Endpoint *endpoint)
{
    for (size_t i = 0; i < watch->count; i++)
        if (endpoint_equal(&watch->streams[i].counter->endpoint, endpoint))
            return;
    if (watch->count == CALL_MEDIA_LIMIT) {
        monitor->lost_count |= monitor->recent != NULL;
        return;
    }
    Counter *counter = find_counter(monitor, endpoint);
    if (!counter) {
        counter = memory_alloc(sizeof(*counter));
        *counter = (Counter){.endpoint = *endpoint};
        table_insert(&monitor->counters, &counter->entry, KEY_OF(counter->endpoint));
    }
    counter->users++;
    watch->streams = memory_resize(watch->streams, watch->count + 1, sizeof(Stream));
    watch->streams[watch->count++] = (Stream){counter, counter->packets_to, counter->packets_from};
    monitor->store->overhead += STREAM_OVERHEAD;
}

/* Word number `index` of an SDP line, without a count or TTL after a slash. */
static Slice sdp_word(Slice line, int index)
{
    Slice word = slice_next_word(&line);
    while (index--)
        word = slice_next_word(&line);
    return slice_cut(&word, '/');
}

/* Takes lines off `body` up to the end of the next media section; false if there is none.
 * The address stays unknown for a declined stream or a host name. */
static bool next_endpoint(Slice *body, Slice *session_address, Endpoint *endpoint)
{
    Slice address = NO_SLICE;
    uint64_t port = 0;
    bool in_media = false;
    for (Slice rest = *body; rest.length; *body = rest) {
        Slice line = slice_next_line(&rest);
        if (line.length < 2 || line.data[0] == 'a' || line.data[1] != '=')
            continue;
        if (in_media && (line.data[0] == 'm' || line.data[0] == 'v'))
            break;
        if (line.data[0] == 'c')
            *(in_media ? &address : session_address) = sdp_word(line, 2);
        if (line.data[0] == 'm') {
            in_media = true;
            slice_to_u64(sdp_word(line, 1), &port);
        }
    }
    *endpoint = (Endpoint){.port = port <= UINT16_MAX ? (uint16_t)port : 0};
    if (endpoint->port)
        address_parse(address.data ? address : *session_address, &endpoint->address);
    return in_media;
}

void media_announce(MediaMonitor *monitor, MediaWatch **watch, Journal *journal, Slice body)
{
    Slice session_address = NO_SLICE;
    Endpoint endpoint;
    count_waiting_packets(monitor);
    while (next_endpoint(&body, &session_address, &endpoint)) {
        if (!endpoint.address.version)
            continue;
        if (!*watch)
            *watch = start_watch(monitor, watch, journal);
        list_move_to_end(&monitor->watches, &(*watch)->link);
        add_stream(monitor, *watch, &endpoint);
    }
}

void media_free(MediaMonitor *monitor)
{
    table_free(&monitor->counters);
    free(monitor->recent);
}
