#include "feed.h"

#include <criterion/criterion.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"

static void keep_call(void *context, ClosedCall *call)
{
    Feed *feed = context;
    feed->calls = memory_grow(feed->calls, feed->count, &feed->capacity, sizeof(ClosedCall *));
    feed->calls[feed->count++] = call;
}

static void note_end(void *context, InputSummary *const *inputs, size_t count)
{
    const Feed *feed = context;
    cr_assert(count == 1 && inputs[0] == feed->input);
}

void feed_start(Feed *feed, size_t memory_budget)
{
    *feed = (Feed){.input = input_new("trace"), .time = 1000000000 * SECOND};
    feed->tracker = tracker_new(&(CallSink){feed, keep_call, note_end}, memory_budget);
    feed->sink = tracker_sink(feed->tracker);
}

Endpoint endpoint(const char *host, uint16_t port)
{
    Endpoint result = {.port = port};
    address_parse(slice_of(host), &result.address);
    return result;
}

void feed_text(Feed *feed, const char *from, const char *to, const char *text, uint32_t flags)
{
    LogLine line = {.number = (uint32_t)++feed->frame};
    WireMessage message = {.text = slice_of(text),
                           .input = feed->input,
                           .frame = feed->frame,
                           .time = feed->time,
                           .source = endpoint(from, 5060),
                           .destination = endpoint(to, 5060),
                           .flags = flags,
                           .log_lines = &line,
                           .log_line_count = 1};
    feed->sink.message(feed->sink.context, &message);
}

static const char *or_else(const char *text, const char *fallback)
{
    return text ? text : fallback;
}

void feed_sip(Feed *feed, Sip sip)
{
    Buffer text = {0};
    if (sip.status)
        buffer_printf(&text, "SIP/2.0 %u Text\r\n", sip.status);
    else
        buffer_printf(&text, "%s %s SIP/2.0\r\n", sip.method, or_else(sip.uri, "sip:example.com"));
    const char *user = or_else(sip.user, "a");
    buffer_printf(&text,
                  "Via: SIP/2.0/UDP " UE ":5060;branch=z9hG4bK%u\r\n"
                  "From: <sip:%s@example.com>;tag=f\r\nTo: <sip:%s@example.com>%s%s\r\n"
                  "Call-ID: %s\r\nCSeq: %u %s\r\n%s\r\n%s",
                  sip.sequence, user, user, sip.to_tag ? ";tag=" : "", or_else(sip.to_tag, ""),
                  sip.call_id, sip.sequence, sip.method, or_else(sip.headers, ""),
                  or_else(sip.body, ""));
    feed_text(feed, or_else(sip.from, sip.status ? PROXY : UE),
              or_else(sip.to, sip.status ? UE : PROXY), text.data, 0);
    buffer_free(&text);
}

void feed_answered(Feed *feed, const char *call_id)
{
    SEND(feed, .call_id = call_id, .method = "INVITE");
    SEND(feed, .call_id = call_id, .method = "INVITE", .status = 200, .to_tag = "t");
    SEND(feed, .call_id = call_id, .method = "ACK", .to_tag = "t");
}

void feed_released(Feed *feed, const char *call_id, const char *to_tag)
{
    SEND(feed, .call_id = call_id, .method = "BYE", .to_tag = to_tag);
    SEND(feed, .call_id = call_id, .method = "BYE", .status = 200, .to_tag = to_tag);
}

void feed_wait(Feed *feed, int64_t time)
{
    feed->time += time;
    Endpoint nobody = endpoint("203.0.113.9", 9);
    feed->sink.rtp(feed->sink.context, &(WireMessage){.text = SLICE("\x80\0"),
                                                      .time = feed->time,
                                                      .source = nobody,
                                                      .destination = nobody});
}

void feed_end(Feed *feed)
{
    feed->sink.end(feed->sink.context, &feed->input, 1);
}

void feed_free(Feed *feed)
{
    for (size_t i = 0; i < feed->count; i++)
        closed_call_free(feed->calls[i]);
    free(feed->calls);
    input_free(feed->input);
    tracker_free(feed->tracker);
}

const Call *call_at(const Feed *feed, size_t index)
{
    cr_assert_lt(index, feed->count);
    return &feed->calls[index]->call;
}

bool holds(Slice text, const char *part)
{
    return slice_find(text, slice_of(part)).data;
}

bool warns(const Feed *feed, const char *part)
{
    for (size_t i = 0; i < feed->input->warning_count; i++)
        if (strstr(feed->input->warnings[i], part))
            return true;
    return false;
}
