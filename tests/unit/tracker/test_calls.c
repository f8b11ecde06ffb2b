#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

#include "feed.h"

#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)

static Feed feed;

static void start(void)
{
    feed_start(&feed, TRACKER_MEMORY_BUDGET);
}

static void stop(void)
{
    feed_free(&feed);
}

TestSuite(calls, .init = start, .fini = stop);

static void expect_one_call(size_t messages, CallEnd end)
{
    feed_end(&feed);
    cr_assert_eq(feed.count, 1);
    cr_expect_eq(call_at(&feed, 0)->message_count, messages);
    cr_expect_eq(call_at(&feed, 0)->end, end);
}

Test(calls, come_in_the_order_in_which_they_began)
{
    feed_answered(&feed, "long");
    feed_answered(&feed, "short");
    feed_released(&feed, "short", "t");
    feed_wait(&feed, HOUR);
    SEND(&feed, .call_id = "ringing", .method = "INVITE");
    feed_released(&feed, "long", "t");
    feed_end(&feed);
    cr_assert_eq(feed.count, 3);
    cr_expect(holds(call_at(&feed, 0)->call_id, "long") && call_at(&feed, 0)->message_count == 5);
    cr_expect(holds(call_at(&feed, 1)->call_id, "short") && call_at(&feed, 1)->end == CALL_ENDED);
    cr_expect_eq(call_at(&feed, 2)->end, CALL_TRACE_ENDS);
    cr_expect_eq(call_at(&feed, 2)->observed_until, feed.time);
}

/* Other traffic goes on, so that the call has to survive the time-outs by itself. */
static void stay_silent(int64_t time)
{
    feed_wait(&feed, time);
    SEND(&feed, .call_id = "other", .method = "OPTIONS");
}

static void expect_first_call(size_t messages, CallEnd end)
{
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->message_count, messages);
    cr_expect_eq(call_at(&feed, 0)->end, end);
}

Test(calls, outlast_the_release_of_one_fork)
{
    feed_answered(&feed, "a");
    SEND(&feed, .call_id = "a", .method = "INVITE", .status = 200, .to_tag = "second");
    feed_released(&feed, "a", "second");
    stay_silent(3 * HOUR);
    feed_released(&feed, "a", "t");
    expect_first_call(8, CALL_ENDED);
}

Test(calls, outlast_more_forks_than_can_be_told_apart)
{
    static const char *const tags[] = {"1", "2", "3", "4", "5"};
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        SEND(&feed, .call_id = "a", .method = "INVITE", .status = 200, .to_tag = tags[i]);
    for (size_t i = 0; i < COUNT_OF(tags); i++) {
        stay_silent(HOUR);
        feed_released(&feed, "a", tags[i]);
    }
    expect_first_call(15, CALL_TRACE_ENDS);
}

Test(calls, take_in_a_retry_after_a_challenge)
{
    SEND(&feed, .call_id = "a", .method = "INVITE");
    SEND(&feed, .call_id = "a", .method = "INVITE", .status = 407, .to_tag = "x");
    SEND(&feed, .call_id = "a", .method = "ACK", .to_tag = "x");
    stay_silent(2 * MINUTE);
    feed_answered(&feed, "a");
    stay_silent(HOUR);
    feed_released(&feed, "a", "t");
    expect_first_call(8, CALL_ENDED);
}

Test(calls, stay_open_when_only_one_direction_was_captured)
{
    SEND(&feed, .call_id = "a", .method = "INVITE");
    SEND(&feed, .call_id = "a", .method = "ACK", .to_tag = "t");
    stay_silent(HOUR);
    SEND(&feed, .call_id = "a", .method = "BYE", .to_tag = "t");
    expect_first_call(3, CALL_TRACE_ENDS);
}

Test(calls, take_in_late_repeats_without_opening_again)
{
    feed_answered(&feed, "a");
    feed_released(&feed, "a", "t");
    stay_silent(32 * SECOND);
    SEND(&feed, .call_id = "a", .method = "INVITE", .status = 200, .to_tag = "t");
    stay_silent(MINUTE);
    feed_answered(&feed, "a");
    expect_first_call(6, CALL_ENDED);
}

Test(calls, that_follow_each_other_under_one_call_id_are_apart)
{
    static const char invite[] = "INVITE sip:a SIP/2.0\r\ni: a\r\nf: <sip:a>;tag=new\r\n\r\n";
    feed_answered(&feed, "a");
    feed_released(&feed, "a", "t");
    feed_text(&feed, UE, PROXY, invite, 0);
    feed_answered(&feed, "b");
    feed_released(&feed, "b", "t");
    SEND(&feed, .call_id = "b", .method = "INVITE");
    expect_first_call(5, CALL_ENDED);
    cr_expect(feed.count == 3 && call_at(&feed, 2)->message_count == 6);
}

Test(calls, time_out_when_the_trace_goes_on)
{
    SEND(&feed, .call_id = "a", .method = "INVITE");
    stay_silent(SET_UP_TIME + 1);
    expect_first_call(1, CALL_TIMED_OUT);
}

Test(calls, survive_a_clock_that_is_set_or_unknown)
{
    static const int64_t times[] = {5 * SECOND, TIME_LIMIT, TIME_UNKNOWN, 0, TIME_LIMIT, HOUR};
    SEND(&feed, .call_id = "a", .method = "INVITE");
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        feed.time = times[i];
        SEND(&feed, .call_id = "other", .method = "OPTIONS");
        SEND(&feed, .call_id = "a", .method = "INVITE", .status = 180);
    }
    expect_first_call(7, CALL_TRACE_ENDS);
}

Test(calls, have_no_observed_time_in_a_log_without_times)
{
    feed.time = TIME_UNKNOWN;
    feed_answered(&feed, "a");
    expect_one_call(3, CALL_TRACE_ENDS);
    cr_expect_eq(call_at(&feed, 0)->observed_until, TIME_UNKNOWN);
}

Test(calls, join_an_sms_and_its_report)
{
    SEND(&feed, .call_id = "sms", .method = "MESSAGE");
    SEND(&feed, .call_id = "sms", .method = "MESSAGE", .status = 202);
    SEND(&feed, .call_id = "report", .method = "MESSAGE", .headers = "In-Reply-To: sms\r\n");
    SEND(&feed, .call_id = "report", .method = "MESSAGE", .status = 200);
    expect_one_call(4, CALL_ENDED);
    cr_expect(holds(call_at(&feed, 0)->call_id, "sms"));
}

Test(calls, warn_of_a_message_without_call_id)
{
    feed_text(&feed, UE, PROXY, "BYE sip:a SIP/2.0\r\nCSeq: 1 BYE\r\n\r\n", 0);
    feed_end(&feed);
    cr_expect_eq(feed.count, 0);
    cr_expect(warns(&feed, "frame 1: a SIP message has no Call-ID"));
}

Test(calls, are_judged_in_parts_past_the_message_limit)
{
    for (int i = 0; i < CALL_MESSAGE_LIMIT + 5; i++)
        feed_text(&feed, UE, PROXY, "INFO sip:a SIP/2.0\r\ni: a\r\n\r\n", 0);
    expect_first_call(CALL_MESSAGE_LIMIT, CALL_CUT_OFF);
    cr_expect_eq(call_at(&feed, 1)->message_count, 5);
    cr_expect(warns(&feed, "limit of 20000 messages"));
}

Test(calls, are_judged_in_parts_past_the_size_limit)
{
    char *text = calloc(1, MESSAGE_SIZE_LIMIT + 1);
    int head = sprintf(text, "MESSAGE sip:a SIP/2.0\r\ni: a\r\n\r\n");
    memset(text + head, 'x', (size_t)(MESSAGE_SIZE_LIMIT - head));
    for (int i = 0; i <= CALL_SIZE_LIMIT / MESSAGE_SIZE_LIMIT; i++)
        feed_text(&feed, UE, PROXY, text, 0);
    free(text);
    expect_first_call(CALL_SIZE_LIMIT / MESSAGE_SIZE_LIMIT, CALL_CUT_OFF);
    cr_expect(warns(&feed, "32 MiB"));
}

Test(calls, give_way_past_the_limit_of_open_calls)
{
    for (int i = 0; i <= OPEN_CALL_LIMIT; i++) {
        char text[64];
        snprintf(text, sizeof(text), "INVITE sip:a SIP/2.0\r\ni: %d\r\n\r\n", i);
        feed_text(&feed, UE, PROXY, text, 0);
    }
    expect_first_call(1, CALL_CUT_OFF);
    cr_expect_eq(feed.count, OPEN_CALL_LIMIT + 1);
    cr_expect_eq(call_at(&feed, 1)->end, CALL_TRACE_ENDS);
    cr_expect(warns(&feed, "limit of 500000 open calls"));
}

static void feed_overlapping_calls(Feed *into)
{
    enum { CALLS = 700, OVERLAP = 90 };
    for (int i = 0; i < CALLS; i++) {
        char id[16];
        snprintf(id, sizeof(id), "%d", i);
        feed_answered(into, id);
        for (int repeat = 0; repeat < (i % 100 ? 0 : 150); repeat++)
            SEND(into, .call_id = id, .method = "INFO", .to_tag = "t");
        snprintf(id, sizeof(id), "%d", i - OVERLAP);
        if (i >= OVERLAP && i % 7)
            feed_released(into, id, "t");
        feed_wait(into, SECOND);
    }
    feed_end(into);
}

static void expect_same_calls_with(size_t memory_budget)
{
    Feed tight;
    feed_start(&tight, memory_budget);
    feed_overlapping_calls(&tight);
    feed_overlapping_calls(&feed);
    cr_assert(tight.count == 700 && feed.count == 700);
    for (size_t i = 0; i < feed.count; i++) {
        const Call *a = call_at(&feed, i);
        const Call *b = call_at(&tight, i);
        cr_assert(a->message_count == b->message_count && a->end == b->end);
        for (size_t m = 0; m < a->message_count; m++)
            cr_assert(slice_equal(a->messages[m].text, b->messages[m].text) &&
                      b->messages[m].log_lines[0].number == a->messages[m].frame);
    }
    feed_free(&tight);
}

Test(calls, are_the_same_when_all_waits_on_disk)
{
    expect_same_calls_with(0);
}

Test(calls, are_the_same_when_some_wait_on_disk)
{
    expect_same_calls_with(100 * 1024);
}

Test(calls, are_the_same_when_there_is_no_disk)
{
    setenv("TMPDIR", "/nonexistent", 1);
    expect_same_calls_with(0);
}
