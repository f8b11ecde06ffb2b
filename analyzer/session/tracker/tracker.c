/* Files each message under its open call, and closes the calls whose time is up. */
#include "session/tracker/tracker.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/core/gather.h"
#include "session/media/limits.h"
#include "session/media/routing.h"
#include "session/tracker/call_order.h"
#include "session/tracker/capture_gaps.h"
#include "session/tracker/event_log.h"
#include "session/tracker/lifecycle.h"
#include "session/tracker/refusals.h"
#include "session/tracker/registry.h"
#include "session/tracker/ties.h"
#include "session/tracker/trace_clock.h"

/* An ICMP error or a reset may come just before a call's first message or after its last. */
#define EVENT_MARGIN (5 * SECOND)

/* A subscription has so few messages before its SUBSCRIBE, however the trace is out of order. */
enum { EARLY_MESSAGE_LIMIT = 8 };

/* All that stays in memory of an idle call, so it is small. Its key is a seeded 64-bit hash of the
 * Call-ID: with the most calls open, one new call in 10^13 would meet another's. */
typedef struct {
    TableEntry entry;
    uint64_t key;
    ListLink link; /* in the queue of its Wait */
    Journal journal;
    MediaWatch *media;
    IndexKey *aliases; /* the Call-IDs of its subscriptions to the reg event, or of SMS reports */
    Tie *tie;
    uint64_t serial;
    int64_t began, last_heard;
    uint32_t message_count, size;
    uint32_t registrant[2]; /* hashes of the users in From and To of its first REGISTER */
    Lifecycle lifecycle;
} OpenCall;

enum { CALL_OVERHEAD = sizeof(OpenCall) + 24 };

struct Tracker {
    JournalStore store;
    Table calls;
    KeyIndex aliases;
    Ties ties;
    Refusals refusals;
    List queues[WAIT_KINDS]; /* each in order of last message */
    uint64_t next_serial;
    TraceClock clock;
    int64_t next_expiry; /* no call expires before this */
    Registry registry;
    MediaMonitor media;
    CoreStore core;
    EventLog events;
    bool lost_events;
    CallOrder order;
    CaptureGaps gaps;
};

static const int64_t wait_times[WAIT_KINDS] = {LINGER_TIME, RESPONSE_TIME, SET_UP_TIME,
                                               SESSION_TIME};

static List *queue_of(Tracker *tracker, const OpenCall *call)
{
    return &tracker->queues[lifecycle_wait(&call->lifecycle)];
}

static OpenCall *first_in(const List *queue)
{
    return queue->first ? CONTAINER_OF(queue->first, OpenCall, link) : NULL;
}

static ClosedCall *hand_over(Tracker *tracker, OpenCall *call, CallEnd end)
{
    media_settle(&tracker->media, &call->media);
    ClosedCall *closed = closed_call_new(journal_take(&tracker->store, &call->journal));
    if (!closed)
        return NULL;
    bool over = end != CALL_CUT_OFF && lifecycle_is_over(&call->lifecycle);
    closed->serial = call->serial;
    closed->call.media.dropped_packets =
        closed->call.messages[closed->call.message_count - 1].input->dropped_packets;
    closed->call.end = over ? CALL_ENDED : end;
    closed->call.observed_until = trace_clock_latest(&tracker->clock);
    closed->call.aftermath = refusals_aftermath(&tracker->refusals, call->serial);
    int64_t until = call->last_heard + (over ? EVENT_MARGIN : SET_UP_TIME);
    if (!event_log_attach(&tracker->events, &closed->call, call->began - EVENT_MARGIN, until))
        tracker->lost_events = true;
    closed->call.core = core_gather(&tracker->core, &closed->call);
    return closed;
}

/* `closed` is what became of it, or NULL. */
static void remove_call(Tracker *tracker, OpenCall *call, ClosedCall *closed)
{
    ties_close(&tracker->ties, &call->tie, closed, &tracker->order);
    key_index_drop(&tracker->aliases, &call->aliases);
    table_remove(&tracker->calls, &call->entry);
    list_remove(queue_of(tracker, call), &call->link);
    tracker->store.overhead -= CALL_OVERHEAD;
    free(call);
}

static void close_call(Tracker *tracker, OpenCall *call, CallEnd end)
{
    remove_call(tracker, call, hand_over(tracker, call, end));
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

static uint32_t user_hash(Slice from_or_to)
{
    return (uint32_t)table_hash(peek_user(from_or_to)) | 1;
}

static OpenCall *find_call(const Tracker *tracker, uint64_t key)
{
    OpenCall *call = (OpenCall *)table_find(&tracker->calls, KEY_OF(key));
    const IndexKey *alias = call ? NULL : key_index_find(&tracker->aliases, key);
    return alias ? alias->owner : call;
}

/* Several users may register under one Call-ID. A wrong From or To alone makes no other user. */
static uint64_t key_of(const Tracker *tracker, const Peek *peek)
{
    uint64_t key = table_hash(peek->call_id);
    if (peek->method != PEEK_REGISTER || !peek->from.length || !peek->to.length)
        return key;
    uint64_t own_key = key_with_text(key, peek_user(peek->to));
    const OpenCall *first = find_call(tracker, key);
    bool is_another = first && first->registrant[1] &&
                      first->registrant[0] != user_hash(peek->from) &&
                      first->registrant[1] != user_hash(peek->to);
    return is_another || find_call(tracker, own_key) ? own_key : key;
}

static bool is_of_reg_event(const Peek *peek)
{
    Slice event = peek_header(peek, SLICE("Event"), 'o');
    return slice_equal_nocase(slice_trim(slice_cut(&event, ';')), SLICE("reg"));
}

/* The call that a request with a Call-ID of its own carries on, if any. */
static OpenCall *find_parent(Tracker *tracker, const WireMessage *request, const Peek *peek)
{
    uint64_t key = 0;
    bool subscribes = peek->method == PEEK_SUBSCRIBE;
    if ((subscribes || peek->method == PEEK_NOTIFY) && is_of_reg_event(peek) &&
        registry_find_call(&tracker->registry, request, peek, subscribes, &key)) {
        OpenCall *registration = find_call(tracker, key);
        return registration || !subscribes ? registration : open_call(tracker, key, request);
    }
    /* TS 24.341: the report names the MESSAGE that it answers. */
    Slice answered =
        peek->method == PEEK_MESSAGE ? peek_header(peek, SLICE("In-Reply-To"), 0) : NO_SLICE;
    OpenCall *sms = answered.length ? find_call(tracker, table_hash(answered)) : NULL;
    return sms && !lifecycle_is_alive(&sms->lifecycle) ? sms : NULL;
}

/* Moves over the messages that came before the request that shows where they belong. */
static void adopt(Tracker *tracker, OpenCall *parent, OpenCall *early)
{
    Records records = journal_take(&tracker->store, &early->journal);
    RecordCursor cursor = {.piece = records.first};
    for (Record *record = record_next(&cursor); record; record = record_next(&cursor))
        if (record->kind == RECORD_MESSAGE)
            journal_add_message(&tracker->store, &parent->journal, RECORD_MESSAGE,
                                record_message(record));
    records_free(&records);
    parent->message_count += early->message_count;
    parent->size += early->size;
    remove_call(tracker, early, NULL);
}

static bool may_be_early(const OpenCall *call, uint64_t key)
{
    return call->key == key && call->message_count <= EARLY_MESSAGE_LIMIT && !call->aliases &&
           !call->registrant[1] && !call->media && !lifecycle_is_alive(&call->lifecycle);
}

static OpenCall *join_parent(Tracker *tracker, uint64_t key, const WireMessage *request,
                             const Peek *peek)
{
    OpenCall *parent = find_parent(tracker, request, peek);
    /* Opening the parent may have closed a call. */
    OpenCall *own = find_call(tracker, key);
    if (!parent || parent == own)
        return own;
    if (own)
        adopt(tracker, parent, own);
    key_index_add(&tracker->aliases, &parent->aliases, key, parent);
    return parent;
}

static bool is_full(const OpenCall *call)
{
    return call->message_count >= CALL_MESSAGE_LIMIT || call->size >= CALL_SIZE_LIMIT;
}

static OpenCall *call_for(Tracker *tracker, const WireMessage *message, const Peek *peek)
{
    uint64_t key = key_of(tracker, peek);
    OpenCall *call = find_call(tracker, key);
    /* A call in progress outlives any silence that it breaks itself, such as a clock's step. */
    if (call && lifecycle_is_alive(&call->lifecycle) && peek->method != PEEK_REGISTER) {
        call->last_heard = tracker->clock.elapsed;
        list_move_to_end(queue_of(tracker, call), &call->link);
    }
    if (tracker->clock.elapsed > tracker->next_expiry) {
        close_expired(tracker);
        call = find_call(tracker, key);
    }
    /* An INVITE from the past is another hop of the same call, in a trace that is out of order. */
    if (call && lifecycle_is_superseded(&call->lifecycle, message, peek) &&
        tracker->clock.latest == tracker->clock.highest) {
        close_call(tracker, call, CALL_ENDED);
        call = NULL;
    }
    if (!peek->status && (!call || may_be_early(call, key)))
        call = join_parent(tracker, key, message, peek);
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
        size += registry_attach(&tracker->registry, message, peek, &call->journal, call->key,
                                call->serial);
    if (peek->status == 0 && call->message_count == 0)
        refusals_attach(&tracker->refusals, message, peek, &call->journal);
    call->size += (uint32_t)size;
    call->message_count++;
    char *text = journal_add_message(&tracker->store, &call->journal, RECORD_MESSAGE, message);
    if (peek->has_challenge || peek->status == 401 || peek->status == 407 ||
        peek->method == PEEK_REGISTER)
        peek_blank_keys(text, message->text.length);
    if (peek->method == PEEK_REGISTER) {
        WireMessage blanked = *message;
        blanked.text.data = text;
        registry_note(&tracker->registry, &blanked, peek, call->key, tracker->next_serial);
    }
    if (peek->method == PEEK_REGISTER && !call->registrant[1] && peek->from.length &&
        peek->to.length) {
        call->registrant[0] = user_hash(peek->from);
        call->registrant[1] = user_hash(peek->to);
    }
    refusals_note(&tracker->refusals, message, peek, call->serial, tracker->clock.elapsed);
}

static void note_ties(Tracker *tracker, OpenCall *call, const WireMessage *message,
                      const Peek *peek)
{
    int64_t now = tracker->clock.elapsed;
    if (!peek->status && peek->method == PEEK_INVITE && !peek_tag(peek->to).length) {
        Slice named = ties_note_invite(&tracker->ties, &call->tie, message, peek, now);
        OpenCall *replaced = named.length ? find_call(tracker, table_hash(named)) : NULL;
        if (replaced)
            ties_note_replaced(&tracker->ties, &call->tie, &replaced->tie, now);
    } else if (!peek->status && peek->method == PEEK_REFER) {
        ties_note_refer(&tracker->ties, &call->tie, message, peek, now);
    } else if (call->tie && !lifecycle_is_setting_up(&call->lifecycle)) {
        ties_end_set_up(&tracker->ties, call->tie, now);
    }
}

static void note_homeless(const WireMessage *message)
{
    if (message->flags & (WIRE_CUT | WIRE_LINES_MISSING | WIRE_MASKED))
        input_incomplete(message->input, message->frame,
                         "a SIP message %s its Call-ID, so it belongs to no call and is not judged",
                         message->flags & WIRE_CUT ? "is cut before" : "has lost");
    else
        input_warn(message->input, message->frame,
                   "a SIP message has no Call-ID, so it belongs to no call and is not judged");
}

static void on_message(void *context, const WireMessage *message)
{
    Tracker *tracker = context;
    trace_clock_set(&tracker->clock, message->time);
    Peek peek;
    peek_message(message, &peek);
    capture_gaps_note(&tracker->gaps, message, &peek);
    if (peek.call_id.length == 0) {
        note_homeless(message);
        return;
    }
    OpenCall *call = call_for(tracker, message, &peek);
    store_message(tracker, call, message, &peek);

    list_remove(queue_of(tracker, call), &call->link);
    lifecycle_note(&call->lifecycle, message, &peek);
    list_append(queue_of(tracker, call), &call->link);
    call->last_heard = tracker->clock.elapsed;
    note_ties(tracker, call, message, &peek);

    /* The next call may use the same ports as soon as this one is released. */
    if (!lifecycle_is_alive(&call->lifecycle))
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

static void on_core(void *context, const WireMessage *wire, const CoreMessage *message)
{
    Tracker *tracker = context;
    trace_clock_set(&tracker->clock, wire->time);
    core_store_add(&tracker->core, wire, message);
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
    if (tracker->ties.lost_tie)
        input_warn(
            input, 0,
            "the limit of %d legs in a call, %d keys of calls being set up or %d MiB of "
            "legs that wait for another was reached: some legs are shown as calls of their own",
            TIED_CALL_LIMIT, TIE_KEY_LIMIT, WAITING_SIZE_LIMIT >> 20);
    if (tracker->refusals.lost_some)
        input_warn(input, 0,
                   "the limit of %d responses with Retry-After or 504 in an hour was reached: what "
                   "the phone did after the older ones is not checked",
                   REFUSAL_LIMIT);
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
        .refusals.store = &tracker->store,
        .media.store = &tracker->store,
        .core.keeps_bytes = tracker->core.keeps_bytes,
        .order.sink = sink,
    };
}

static void on_end(void *context, InputSummary *const *inputs, size_t count)
{
    Tracker *tracker = context;
    close_all(tracker);
    registry_clear(&tracker->registry);
    refusals_clear(&tracker->refusals);
    if (count) {
        report_losses(tracker, inputs[0]);
        capture_gaps_warn(&tracker->gaps, inputs[0]);
    }
    core_store_end(&tracker->core, count ? inputs[0] : NULL);
    for (size_t i = 0; i < count; i++)
        input_finish(inputs[i]);

    table_free(&tracker->calls);
    key_index_free(&tracker->aliases);
    ties_free(&tracker->ties);
    media_free(&tracker->media);
    event_log_free(&tracker->events);
    journal_store_free(&tracker->store);
    CallSink sink = tracker->order.sink;
    start_trace(tracker, sink, tracker->store.budget);
    sink.end(sink.context, inputs, count);
}

Tracker *tracker_new(const CallSink *sink, size_t memory_budget)
{
    Tracker *tracker = memory_zeroed(1, sizeof(*tracker));
    start_trace(tracker, *sink, memory_budget);
    return tracker;
}

void tracker_keep_core_bytes(Tracker *tracker)
{
    tracker->core.keeps_bytes = true;
}

TraceSink tracker_sink(Tracker *tracker)
{
    return (TraceSink){tracker, on_message, on_event, on_rtp, on_end, on_core};
}

void tracker_free(Tracker *tracker)
{
    free(tracker);
}
