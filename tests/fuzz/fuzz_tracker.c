/* Feeds the messages of a log to two trackers. Their calls must be the same, although one keeps
 * everything on disk, and together hold every message that has a Call-ID. */
#include <stdlib.h>

#include "base/table.h"
#include "input/log/log_reader.h"
#include "session/media/flow.h"
#include "session/tracker/limits.h"
#include "session/tracker/peek.h"
#include "session/tracker/tracker.h"

typedef struct {
    uint64_t digest;
    size_t message_count;
} Outcome;

static void mix(Outcome *outcome, uint64_t value)
{
    outcome->digest = outcome->digest * 31 + value;
}

static void on_call(void *context, ClosedCall *closed)
{
    Outcome *outcome = context;
    const Call *call = &closed->call;
    if (call->call_id.length == 0)
        abort();
    mix(outcome, call->end);
    for (size_t i = 0; i < call->message_count; i++)
        mix(outcome, table_hash(call->messages[i].text));
    for (size_t i = 0; i < call->registration_count; i++) {
        const Registration *registration = &call->registrations[i];
        mix(outcome, table_hash(registration->request->text) + registration->accept->frame);
        mix(outcome, registration->challenge ? table_hash(registration->challenge->text) : 0);
    }
    for (size_t i = 0; i < call->media.flow_count; i++)
        mix(outcome, call->media.flows[i]->source.port + call->media.flows[i]->rtp.packets);
    mix(outcome, call->event_count);
    outcome->message_count += call->message_count;
    closed_call_free(closed);
}

static void on_end(void *context, InputSummary *const *inputs, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        input_free(inputs[i]);
}

static size_t read_bytes(void *context, char *into, size_t size)
{
    Slice *rest = context;
    Slice part = slice_take(*rest, size);
    memcpy(into, part.data, part.length);
    *rest = slice_skip(*rest, part.length);
    return part.length;
}

static uint64_t track(Slice log, size_t memory_budget)
{
    Outcome outcome = {0};
    Tracker *tracker = tracker_new(&(CallSink){&outcome, on_call, on_end}, memory_budget);
    TraceSink sink = tracker_sink(tracker);
    InputSummary *input = input_new("log");
    LogReader *reader = log_reader_new(read_bytes, &log, input);
    size_t filed = 0;
    for (Record record; log_reader_next(reader, &record);) {
        if (record.kind != RECORD_MESSAGE)
            continue;
        WireMessage message = record.message;
        Peek peek;
        peek_message(&message, &peek);
        filed += peek.call_id.length > 0;
        sink.message(tracker, &message);
        if (message.text.length >= 2)
            sink.rtp(tracker, &message);
        sink.event(tracker, &(WireEvent){EVENT_LOSS, "", message.frame, message.time,
                                         message.source, message.destination});
    }
    log_reader_free(reader);
    sink.end(tracker, &input, 1);
    tracker_free(tracker);
    if (outcome.message_count != filed)
        abort();
    return outcome.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Slice log = {(const char *)data, size};
    if (track(log, 0) != track(log, TRACKER_MEMORY_BUDGET))
        abort();
    return 0;
}
