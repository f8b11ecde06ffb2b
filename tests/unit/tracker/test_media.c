#include <criterion/criterion.h>
#include <stdio.h>

#include "feed.h"
#include "session/media/flow.h"
#include "session/media/limits.h"

#define AUDIO(host, port) "v=0\r\nc=IN IP4 " host "\r\nm=audio " #port " RTP/AVP 0\r\n"

static Feed feed;

static void start(void)
{
    feed_start(&feed, 0);
}

static void stop(void)
{
    feed_free(&feed);
}

TestSuite(media, .init = start, .fini = stop);
TestSuite(events, .init = start, .fini = stop);

static void send_rtp(Endpoint from, Endpoint to, int count)
{
    static unsigned sequence;
    for (; count--; sequence++) {
        char packet[12] = {'\x80', 0, (char)(sequence >> 8), (char)sequence};
        feed.sink.rtp(feed.sink.context, &(WireMessage){.text = {packet, sizeof(packet)},
                                                        .frame = ++feed.frame,
                                                        .time = feed.time,
                                                        .source = from,
                                                        .destination = to});
    }
}

static uint64_t packets_to(size_t call, Endpoint where)
{
    const CallMedia *media = &call_at(&feed, call)->media;
    uint64_t packets = 0;
    for (size_t i = 0; i < media->flow_count; i++)
        if (endpoint_equal(&media->flows[i]->destination, &where))
            packets += media->flows[i]->rtp.packets;
    return packets;
}

static void answer(const char *call_id, const char *offer, const char *answer)
{
    SEND(&feed, .call_id = call_id, .method = "INVITE", .body = offer);
    SEND(&feed, .call_id = call_id, .method = "INVITE", .status = 200, .to_tag = "t",
         .body = answer);
}

Test(media, is_counted_at_each_announced_port)
{
    answer("a",
           "--x\r\n\r\n" AUDIO(UE, 4000) "m=video 4002/2 RTP/AVP 96\r\nc=IN IP6 ::2\r\n"
                                         "m=text 0 RTP/AVP 97\r\n",
           AUDIO(PROXY, 6000));
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 3);
    send_rtp(endpoint(CORE, 7000), endpoint(UE, 4000), 2);
    send_rtp(endpoint("::9", 7000), endpoint("::2", 4002), 4);
    send_rtp(endpoint(CORE, 7000), endpoint(UE, 4002), 5);
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->media.flow_count, 3);
    cr_expect_eq(packets_to(0, endpoint(PROXY, 6000)), 3);
    cr_expect_eq(packets_to(0, endpoint(UE, 4000)), 2);
    cr_expect_eq(packets_to(0, endpoint("::2", 4002)), 4);
}

Test(media, counts_for_both_legs_of_a_b2bua_until_each_is_released)
{
    answer("a", AUDIO(UE, 4000), AUDIO(PROXY, 6000));
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 1);
    answer("b", AUDIO(UE, 4000), AUDIO(PROXY, 6000));
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 10);
    feed_released(&feed, "a", "t");
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 100);
    feed_end(&feed);
    cr_expect_eq(packets_to(0, endpoint(PROXY, 6000)), 11);
    cr_expect_eq(packets_to(1, endpoint(PROXY, 6000)), 110);
    cr_expect(!call_at(&feed, 0)->media.visibility.is_shared);
}

Test(media, goes_to_the_newer_call_if_an_older_one_ended_unseen)
{
    answer("a", AUDIO(UE, 4000), AUDIO(PROXY, 6000));
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 1);
    feed_wait(&feed, 60 * SECOND);
    answer("b", AUDIO(UE, 4000), AUDIO(PROXY, 6000));
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 10);
    feed_end(&feed);
    cr_expect_eq(packets_to(0, endpoint(PROXY, 6000)), 1);
    cr_expect_eq(packets_to(1, endpoint(PROXY, 6000)), 10);
    cr_expect(call_at(&feed, 0)->media.visibility.is_shared &&
              !call_at(&feed, 1)->media.visibility.is_shared);
}

static void answer_many(int count, int first_port)
{
    for (int i = 0; i < count; i++) {
        char id[16];
        char body[64];
        snprintf(id, sizeof(id), "%d", i);
        snprintf(body, sizeof(body), "c=IN IP4 " UE "\r\nm=audio %d\r\n", first_port + i);
        answer(id, body, AUDIO(PROXY, 6000));
        send_rtp(endpoint(PROXY, 6000), endpoint(UE, (uint16_t)(first_port + i)), 1);
    }
}

Test(media, of_a_server_with_one_port_is_told_apart_by_the_other_end)
{
    answer_many(2 * PORT_USER_LIMIT, 4000);
    send_rtp(endpoint(PROXY, 6000), endpoint(UE, 4000), 5);
    feed_end(&feed);
    cr_expect_eq(packets_to(0, endpoint(UE, 4000)), 6);
    for (size_t i = 0; i < (size_t)2 * PORT_USER_LIMIT; i++)
        cr_expect(call_at(&feed, i)->media.flow_count == 1 &&
                  !call_at(&feed, i)->media.visibility.is_shared);
}

Test(media, keeps_what_was_counted_past_the_limit_of_calls)
{
    answer_many(WATCHED_CALL_LIMIT + 1, 4000);
    feed_end(&feed);
    cr_expect_eq(packets_to(0, endpoint(UE, 4000)), 1);
    cr_expect(call_at(&feed, 0)->media.visibility.is_partial);
    cr_expect(warns(&feed, "some RTP was not counted"));
}

Test(media, has_a_limit_of_ports)
{
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 1);
    for (int i = 0; i <= CALL_PORT_LIMIT; i++) {
        char body[64];
        snprintf(body, sizeof(body), "c=IN IP4 " UE "\r\nm=audio %d\r\n", 4000 + i);
        SEND(&feed, .call_id = "a", .method = "UPDATE", .body = body);
        send_rtp(endpoint(PROXY, 6000), endpoint(UE, (uint16_t)(4000 + i)), 1);
    }
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->media.flow_count, CALL_PORT_LIMIT);
    cr_expect(warns(&feed, "32 ports"));
}

Test(media, has_a_limit_of_streams)
{
    answer("a", AUDIO(UE, 4000), AUDIO(PROXY, 6000));
    for (int i = 0; i <= CALL_FLOW_LIMIT; i++)
        send_rtp(endpoint(CORE, (uint16_t)(7000 + i)), endpoint(UE, 4000), 1);
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->media.flow_count, CALL_FLOW_LIMIT);
    cr_expect(call_at(&feed, 0)->media.visibility.is_partial);
    cr_expect(warns(&feed, "64 streams in a call"));
}

Test(media, has_a_limit_of_streams_in_all)
{
    int calls = OPEN_FLOW_LIMIT / CALL_FLOW_LIMIT + 1;
    answer_many(calls, 4000);
    for (int call = 0; call < calls; call++)
        for (int i = 1; i < CALL_FLOW_LIMIT; i++)
            send_rtp(endpoint(CORE, (uint16_t)(7000 + i)), endpoint(UE, (uint16_t)(4000 + call)),
                     1);
    feed_end(&feed);
    cr_expect(!call_at(&feed, 0)->media.visibility.is_partial);
    cr_expect(call_at(&feed, (size_t)calls - 1)->media.visibility.is_partial);
    cr_expect(warns(&feed, "32768 streams"));
}

static void send_event(WireEventKind kind, const char *from, const char *to)
{
    WireEvent event = {kind, "", ++feed.frame, feed.time, endpoint(from, 1), endpoint(to, 2)};
    feed.sink.event(feed.sink.context, &event);
}

Test(events, go_to_the_calls_of_their_hosts_and_time)
{
    send_event(EVENT_LOSS, UE, PROXY);
    feed_wait(&feed, 60 * SECOND);
    send_event(EVENT_TCP_RESET, PROXY, UE);
    feed_wait(&feed, SECOND);
    feed_answered(&feed, "a");
    send_event(EVENT_LOSS, OTHER_UE, PROXY);
    feed_released(&feed, "a", "t");
    send_event(EVENT_ICMP_ERROR, UE, PROXY);
    feed_wait(&feed, 20 * SECOND);
    send_event(EVENT_LOSS, UE, PROXY);
    feed_end(&feed);
    const Call *call = call_at(&feed, 0);
    cr_assert_eq(call->event_count, 2);
    cr_expect(call->events[0].kind == EVENT_TCP_RESET && call->events[1].kind == EVENT_ICMP_ERROR);
    cr_expect(!warns(&feed, "limit"));
}

Test(events, of_an_encrypted_flow_are_thinned_out)
{
    SEND(&feed, .call_id = "a", .method = "REGISTER");
    for (int i = 0; i < 1000; i++) {
        send_event(EVENT_ENCRYPTED, UE, PROXY);
        feed_wait(&feed, 10 * MILLISECOND);
    }
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->event_count, 10);
}

Test(events, have_limits_that_spare_later_calls)
{
    feed_answered(&feed, "a");
    for (int i = 0; i <= KEPT_EVENT_LIMIT; i++)
        send_event(EVENT_LOSS, UE, PROXY);
    feed_wait(&feed, 60 * SECOND);
    feed_answered(&feed, "b");
    send_event(EVENT_TCP_RESET, PROXY, UE);
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->event_count, CALL_EVENT_LIMIT);
    cr_expect_eq(call_at(&feed, 1)->event_count, 1);
    cr_expect(warns(&feed, "limit of 65536 network errors"));
}
