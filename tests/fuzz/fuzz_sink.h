/* A sink that reads all it is given, and aborts where a promise of wire.h is broken. */
#pragma once

#include <stdlib.h>

#include "base/table.h"
#include "base/wire.h"

static inline void fuzz_check_time(int64_t time)
{
    if (time != TIME_UNKNOWN && (time < 0 || time > TIME_LIMIT))
        abort();
}

static inline void fuzz_take_message(void *context, const WireMessage *message)
{
    (void)context;
    fuzz_check_time(message->time);
    if (message->text.length == 0 || message->text.length > MESSAGE_SIZE_LIMIT || !message->input ||
        message->transport > TRANSPORT_WEBSOCKET)
        abort();
    table_hash(message->text);
    table_hash(
        (Slice){(const char *)message->log_lines, message->log_line_count * sizeof(LogLine)});
}

static inline void fuzz_take_event(void *context, const WireEvent *event)
{
    (void)context;
    fuzz_check_time(event->time);
    if (!event->detail || event->frame == 0)
        abort();
}

static inline void fuzz_take_rtp(void *context, const WireMessage *datagram)
{
    (void)context;
    fuzz_check_time(datagram->time);
    if (!datagram->source.port || !datagram->destination.port || datagram->text.length < 2)
        abort();
}

static inline void fuzz_take_inputs(void *context, InputSummary *const *inputs, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++) {
        input_finish(inputs[i]);
        input_free(inputs[i]);
    }
}

static inline TraceSink fuzz_sink(void)
{
    return (TraceSink){NULL,          fuzz_take_message, fuzz_take_event,
                       fuzz_take_rtp, fuzz_take_inputs,  NULL};
}
