#include <criterion/criterion.h>
#include <stdio.h>

#include "feed.h"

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
    while (count--)
        feed.sink.rtp(feed.sink.context, &from, &to, feed.time);
}

static bool counted(const MediaCount *count, Endpoint where, uint64_t to, uint64_t from)
{
    return endpoint_equal(&count->endpoint, &where) && count->packets_to == to &&
           count->packets_from == from;
}

Test(media, is_counted_at_each_announced_endpoint)
{
    SEND(&feed, .call_id = "a", .method = "INVITE",
         .body = "--x\r\n\r\n" AUDIO(UE, 4000) "m=video 4002/2 RTP/AVP 96\r\nc=IN IP6 ::2\r\n"
                                               "m=text 0 RTP/AVP 97\r\nm=audio 4004 RTP/AVP 0\r\n");
    SEND(&feed, .call_id = "a", .method = "INVITE", .status = 200, .body = AUDIO(PROXY, 6000));
    SEND(&feed, .call_id = "a", .method = "UPDATE", .body = AUDIO(UE, 4000));
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 3);
    send_rtp(endpoint(CORE, 7000), endpoint(UE, 4000), 2);
    feed_end(&feed);
    const Call *call = call_at(&feed, 0);
    cr_assert_eq(call->media_count, 4);
    cr_expect(counted(&call->media[0], endpoint(UE, 4000), 2, 3));
    cr_expect(counted(&call->media[1], endpoint("::2", 4002), 0, 0));
    cr_expect(counted(&call->media[2], endpoint(UE, 4004), 0, 0));
    cr_expect(counted(&call->media[3], endpoint(PROXY, 6000), 3, 0));
}

Test(media, counts_for_every_call_between_its_offer_and_its_release)
{
    SEND(&feed, .call_id = "a", .method = "INVITE", .status = 200, .to_tag = "t",
         .body = AUDIO(UE, 4000));
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 1);
    SEND(&feed, .call_id = "b", .method = "INVITE", .body = AUDIO(UE, 4000));
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 10);
    feed_released(&feed, "a", "t");
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 100);
    feed_end(&feed);
    cr_expect(counted(call_at(&feed, 0)->media, endpoint(UE, 4000), 0, 11));
    cr_expect(counted(call_at(&feed, 1)->media, endpoint(UE, 4000), 0, 110));
}

Test(media, keeps_what_was_counted_past_the_limit_of_calls)
{
    for (int i = 0; i <= WATCHED_CALL_LIMIT; i++) {
        char id[16];
        snprintf(id, sizeof(id), "%d", i);
        SEND(&feed, .call_id = id, .method = "INVITE", .body = AUDIO(UE, 4000));
        send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 1);
    }
    feed_end(&feed);
    cr_expect(counted(call_at(&feed, 0)->media, endpoint(UE, 4000), 0, WATCHED_CALL_LIMIT));
    cr_expect(warns(&feed, "some RTP was not counted"));
}

Test(media, has_a_limit_of_streams)
{
    send_rtp(endpoint(UE, 4000), endpoint(PROXY, 6000), 1);
    for (int i = 0; i <= CALL_MEDIA_LIMIT; i++) {
        char body[64];
        snprintf(body, sizeof(body), "c=IN IP4 " UE "\r\nm=audio %d\r\n", 4000 + i);
        SEND(&feed, .call_id = "a", .method = "UPDATE", .body = body);
    }
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->media_count, CALL_MEDIA_LIMIT);
    cr_expect(warns(&feed, "32 streams in a call"));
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
    cr_expect_eq(feed.input->warning_count, 0);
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
