/* Files each message under its open call, and closes the calls whose time is up. */
#include "session/tracker/tracker.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/media/limits.h"
#include "session/media/routing.h"
#include "session/tracker/call_order.h"
#include "session/tracker/event_log.h"
#include "session/tracker/lifecycle.h"
#include "session/tracker/registry.h"
#include "session/tracker/trace_clock.h"

/* An ICMP error or a reset may come just before a call's first message or after its last. */
#define EVENT_MARGIN (5 * SECOND)

typedef struct Alias Alias;

/* All that stays in memory of an idle call, so it is small. Its key is a seeded 64-bit hash of the
 * Call-ID: with the most calls open, one new call in 10^13 would meet another's. */
typedef struct {
    TableEntry entry;
    uint64_t key;
    ListLink link; /* in the queue of its Wait */
    Journal journal;
    MediaWatch *media;
    Alias *alias;
    uint64_t serial;
    int64_t began, last_heard;
    uint32_t message_count, size;
    Lifecycle lifecycle;
} OpenCall;

/* A second Call-ID of a call: its subscription to the reg event, or the report on an SMS. */
struct Alias {
    TableEntry entry;
    uint64_t key;
    OpenCall *call;
};

enum { CALL_OVERHEAD = sizeof(OpenCall) + 24 };

struct Tracker {
    JournalStore store;
    Table calls, aliases;
    List queues[WAIT_KINDS]; /* each in order of last message */
    uint64_t next_serial;
    TraceClock clock;
    int64_t next_expiry; /* no call expires before this */
    Registry registry;
    MediaMonitor media;
    EventLog events;
    bool lost_events;
    CallOrder order;
};

static const int64_t wait_times[WAIT_KINDS] = {LINGER_TIME, SET_UP_TIME, SESSION_TIME};

static List *queue_of(Tracker *tracker, const OpenCall *call)
{
    return &tracker->queues[lifecycle_wait(&call->lifecycle)];
}

static OpenCall *first_in(const List *queue)
{
    return queue->first ? CONTAINER_OF(queue->first, OpenCall, link) : NULL;
}

static void drop_alias(Tracker *tracker, OpenCall *call)
{
    if (call->alias)
        table_remove(&tracker->aliases, &call->alias->entry);
    free(call->alias);
    call->alias = NULL;
}

static void add_alias(Tracker *tracker, OpenCall *call, uint64_t key)
{
    drop_alias(tracker, call);
    call->alias = memory_alloc(sizeof(Alias));
    *call->alias = (Alias){.key = key, .call = call};
    table_insert(&tracker->aliases, &call->alias->entry, KEY_OF(call->alias->key));
}

static void hand_over(Tracker *tracker, OpenCall *call, CallEnd end)
{
    media_settle(&tracker->media, &call->media);
    ClosedCall *closed = closed_call_new(journal_take(&tracker->store, &call->journal));
    if (!closed)
        return;
    bool over = end != CALL_CUT_OFF && lifecycle_is_over(&call->lifecycle);
    closed->serial = call->serial;
    closed->call.media.dropped_packets =
        closed->call.messages[closed->call.message_count - 1].input->dropped_packets;
    closed->call.end = over ? CALL_ENDED : end;
    closed->call.observed_until = trace_clock_latest(&tracker->clock);
    int64_t until = call->last_heard + (over ? EVENT_MARGIN : SET_UP_TIME);
    if (!event_log_attach(&tracker->events, &closed->call, call->began - EVENT_MARGIN, until))
        tracker->lost_events = true;
    call_order_add(&tracker->order, closed);
}

static void close_call(Tracker *tracker, OpenCall *call, CallEnd end)
{
    hand_over(tracker, call, end);
    drop_alias(tracker, call);
    table_remove(&tracker->calls, &call->entry);
    list_remove(queue_of(tracker, call), &call->link);
    tracker->store.overhead -= CALL_OVERHEAD;
    free(call);
}

static void close_expired(Tracker *tracker)
{
    int64_t now = tracker->clock.elapsed;
    if (now <= tracker->next_expiry)
        return;
    tracker->next_expiry = now + LINGER_TIME;
    for (int wait = 0; wait < WAIT_KINDS; wait++) {
        for (OpenCall *call = first_in(&tracker->queues[wait]); call;) {
            int64_t expiry = call->last_heard + wait_times[wait];
            if (expiry >= now) {
                if (expiry < tracker->next_expiry)
                    tracker->next_expiry = expiry;
                break;
            }
            List rest = {.first = call->link.next};
            close_call(tracker, call, CALL_TIMED_OUT);
            call = first_in(&rest);
        }
    }
}

static void close_longest_silent(Tracker *tracker, const WireMessage *message)
{
    OpenCall *oldest = NULL;
    for (int wait = 0; wait < WAIT_KINDS; wait++) {
        OpenCall *call = first_in(&tracker->queues[wait]);
        if (call && (!oldest || call->last_heard < oldest->last_heard))
            oldest = call;
    }
    input_warn(message->input, message->frame,
               "more than the limit of %d open calls: the one silent for longest is judged as far "
               "as it has come",
               OPEN_CALL_LIMIT);
    if (oldest)
        close_call(tracker, oldest, CALL_CUT_OFF);
}

static OpenCall *open_call(Tracker *tracker, uint64_t key, const WireMessage *message)
{
    if (tracker->calls.count == OPEN_CALL_LIMIT)
        close_longest_silent(tracker, message);
    OpenCall *call = memory_alloc(sizeof(*call));
    *call =
        (OpenCall){.key = key, .serial = tracker->next_serial++, .began = tracker->clock.elapsed};
    table_insert(&tracker->calls, &call->entry, KEY_OF(call->key));
    list_append(queue_of(tracker, call), &call->link);
    tracker->store.overhead += CALL_OVERHEAD;
    return call;
}

static OpenCall *find_call(const Tracker *tracker, uint64_t key)
{
    OpenCall *call = (OpenCall *)table_find(&tracker->calls, KEY_OF(key));
    const Alias *alias = call ? NULL : (Alias *)table_find(&tracker->aliases, KEY_OF(key));
    return alias ? alias->call : call;
}

static bool is_reg_subscription(const Peek *peek)
{
    if (peek->status || peek->method != PEEK_SUBSCRIBE)
        return false;
    Slice event = peek_header(peek, SLICE("Event"), 'o');
    return slice_equal_nocase(slice_trim(slice_cut(&event, ';')), SLICE("reg"));
}

/* The call that a request with a new Call-ID carries on, if any. */
static OpenCall *find_parent(Tracker *tracker, const WireMessage *message, const Peek *peek)
{
    uint64_t key = 0;
    if (is_reg_subscription(peek) && registry_find_call(&tracker->registry, message, peek, &key)) {
        OpenCall *registration = find_call(tracker, key);
        return registration ? registration : open_call(tracker, key, message);
    }
    /* TS 24.341: the report names the MESSAGE that it answers. */
    Slice answered = peek->status == 0 && peek->method == PEEK_MESSAGE
                         ? peek_header(peek, SLICE("In-Reply-To"), 0)
                         : NO_SLICE;
    OpenCall *sms = answered.length ? find_call(tracker, table_hash(answered)) : NULL;
    return sms && lifecycle_wait(&sms->lifecycle) == WAIT_LINGER ? sms : NULL;
}

static bool is_full(const OpenCall *call)
{
    return call->message_count >= CALL_MESSAGE_LIMIT || call->size >= CALL_SIZE_LIMIT;
}

static OpenCall *call_for(Tracker *tracker, const WireMessage *message, const Peek *peek)
{
    uint64_t key = table_hash(peek->call_id);
    OpenCall *call = find_call(tracker, key);
    /* A call in progress outlives any silence that it breaks itself, such as a clock's step. */
    if (call && lifecycle_wait(&call->lifecycle) != WAIT_LINGER && peek->method != PEEK_REGISTER) {
        call->last_heard = tracker->clock.elapsed;
        list_move_to_end(queue_of(tracker, call), &call->link);
    }
    if (tracker->clock.elapsed > tracker->next_expiry) {
        close_expired(tracker);
        call = find_call(tracker, key);
    }
    /* An INVITE from the past is another hop of the same call, in a trace that is out of order. */
    if (call && lifecycle_is_superseded(&call->lifecycle, peek) &&
        tracker->clock.latest == tracker->clock.highest) {
        close_call(tracker, call, CALL_ENDED);
        call = NULL;
    }
    if (!call && (call = find_parent(tracker, message, peek)) && call->key != key)
        add_alias(tracker, call, key);
    if (call && is_full(call)) {
        input_warn(message->input, message->frame,
                   "a call has reached the limit of %d messages or %d MiB: it is judged in parts",
                   CALL_MESSAGE_LIMIT, CALL_SIZE_LIMIT >> 20);
        close_call(tracker, call, CALL_CUT_OFF);
        call = NULL;
    }
    return call ? call : open_call(tracker, key, message);
}

static void store_message(Tracker *tracker, OpenCall *call, const WireMessage *message,
                          const Peek *peek)
{
    size_t size = message->text.length;
    if (peek->status == 0)
        size += registry_attach(&tracker->registry, message, peek, &call->journal, call->serial);
    call->size += (uint32_t)size;
    call->message_count++;
    char *text = journal_add_message(&tracker->store, &call->journal, RECORD_MESSAGE, message);
    if (peek->has_challenge || peek->status == 401 || peek->status == 407 ||
        peek->method == PEEK_REGISTER)
        peek_blank_keys(text, message->text.length);
    if (peek->method == PEEK_REGISTER) {
        WireMessage blanked = *message;
        blanked.text.data = text;
        registry_note(&tracker->registry, &blanked, peek, tracker->next_serial);
    }
}

static void on_message(void *context, const WireMessage *message)
{
    Tracker *tracker = context;
    trace_clock_set(&tracker->clock, message->time);
    Peek peek;
    peek_message(message, &peek);
    if (peek.call_id.length == 0) {
        input_warn(message->input, message->frame,
                   "a SIP message %s, so it belongs to no call and is not judged",
                   message->flags & WIRE_CUT ? "is cut before its Call-ID" : "has no Call-ID");
        return;
    }
    OpenCall *call = call_for(tracker, message, &peek);
    store_message(tracker, call, message, &peek);

    list_remove(queue_of(tracker, call), &call->link);
    lifecycle_note(&call->lifecycle, &peek);
    list_append(queue_of(tracker, call), &call->link);
    call->last_heard = tracker->clock.elapsed;

    /* The next call may use the same ports as soon as this one is released. */
    if (lifecycle_wait(&call->lifecycle) == WAIT_LINGER)
        media_settle(&tracker->media, &call->media);
    else if (peek.body.length)
        media_announce(&tracker->media, &call->media, &call->journal, peek.body,
                       tracker->clock.elapsed);
    if (peek.method == PEEK_ACK)
        journal_rest(&tracker->store, &call->journal);
    journal_trim(&tracker->store);
}

static void on_event(void *context, const WireEvent *event)
{
    Tracker *tracker = context;
    trace_clock_set(&tracker->clock, event->time);
    surroundings_add_event(&tracker->media.surroundings, event);
    event_log_add(&tracker->events, event, tracker->clock.elapsed);
}

static void on_rtp(void *context, const WireMessage *datagram)
{
    Tracker *tracker = context;
    trace_clock_set(&tracker->clock, datagram->time);
    media_add_packet(&tracker->media, datagram);
}

static int by_serial(const void *a, const void *b)
{
    return (*(OpenCall *const *)a)->serial < (*(OpenCall *const *)b)->serial ? -1 : 1;
}

static void close_all(Tracker *tracker)
{
    close_expired(tracker);
    OpenCall **calls = memory_resize(NULL, tracker->calls.count, sizeof(OpenCall *));
    size_t count = 0;
    for (int wait = 0; wait < WAIT_KINDS; wait++)
        for (ListLink *link = tracker->queues[wait].first; link; link = link->next)
            calls[count++] = CONTAINER_OF(link, OpenCall, link);
    qsort(calls, count, sizeof(OpenCall *), by_serial);
    for (size_t i = 0; i < count; i++)
        close_call(tracker, calls[i], CALL_TRACE_ENDS);
    free(calls);
    call_order_flush(&tracker->order);
}

static void report_losses(const Tracker *tracker, InputSummary *input)
{
    if (tracker->media.reached_limit)
        input_warn(input, 0,
                   "the limit of %d calls with media, %d streams, or %d ports or %d streams in a "
                   "call was reached: some RTP was not counted",
                   WATCHED_CALL_LIMIT, OPEN_FLOW_LIMIT, CALL_PORT_LIMIT, CALL_FLOW_LIMIT);
    if (tracker->lost_events)
        input_warn(input, 0,
                   "the limit of %d network errors and losses, or %d on one hop of a call, was "
                   "reached: some are not taken into account",
                   KEPT_EVENT_LIMIT, CALL_EVENT_LIMIT);
    if (tracker->store.read_error)
        input_fail(input, "calls were lost in a temporary file: %s",
                   strerror(tracker->store.read_error));
}

static void start_trace(Tracker *tracker, CallSink sink, size_t memory_budget)
{
    *tracker = (Tracker){
        .store.budget = memory_budget,
        .next_serial = 1,
        .registry.store = &tracker->store,
        .media.store = &tracker->store,
        .order.sink = sink,
    };
}

static void on_end(void *context, InputSummary *const *inputs, size_t count)
{
    Tracker *tracker = context;
    close_all(tracker);
    registry_clear(&tracker->registry);
    if (count)
        report_losses(tracker, inputs[0]);
    for (size_t i = 0; i < count; i++)
        input_finish(inputs[i]);

    table_free(&tracker->calls);
    table_free(&tracker->aliases);
    media_free(&tracker->media);
    event_log_free(&tracker->events);
    journal_store_free(&tracker->store);
    CallSink sink = tracker->order.sink;
    start_trace(tracker, sink, tracker->store.budget);
    sink.end(sink.context, inputs, count);
}

Tracker *tracker_new(const CallSink *sink, size_t memory_budget)
{
    Tracker *tracker = memory_alloc(sizeof(*tracker));
    start_trace(tracker, *sink, memory_budget);
    return tracker;
}

TraceSink tracker_sink(Tracker *tracker)
{
    return (TraceSink){tracker, on_message, on_event, on_rtp, on_end};
}

void tracker_free(Tracker *tracker)
{
    free(tracker);
}
