/* What is kept beyond one call: refusals, calls that wait for a tied one, and sessions. */
#include <criterion/criterion.h>
#include <stdio.h>

#include "feed.h"
#include "session/collector.h"

#define ACCESS "P-Access-Network-Info: 3GPP-NR-FDD\r\n"
#define INSTANCE(id) ACCESS "Contact: <sip:x@" UE ">;+sip.instance=\"<urn:" id ">\"\r\n"

static Feed feed;
static Session *sessions[4];
static size_t session_count;

static void start(void)
{
    feed_start(&feed, TRACKER_MEMORY_BUDGET);
}

static void stop(void)
{
    for (size_t i = 0; i < session_count; i++)
        session_free(sessions[i]);
    feed_free(&feed);
}

TestSuite(history, .init = start, .fini = stop);

static void refuse(const char *call_id, unsigned status, const char *headers)
{
    SEND(&feed, .call_id = call_id, .method = "INVITE");
    SEND(&feed, .call_id = call_id, .method = "INVITE", .status = status, .headers = headers);
}

Test(history, gives_a_refusal_to_the_next_call_of_that_user_only)
{
    refuse("a", 503, "Retry-After: 20\r\n");
    SEND(&feed, .call_id = "b", .method = "INVITE", .user = "neighbour");
    SEND(&feed, .call_id = "c", .method = "INVITE");
    feed_end(&feed);
    cr_expect_null(call_at(&feed, 1)->earlier_refusal);
    cr_expect_eq(call_at(&feed, 2)->earlier_refusal->frame, 2);
}

Test(history, tells_what_followed_a_504)
{
    refuse("a", 504, NULL);
    feed_wait(&feed, 5 * SECOND);
    int64_t registered = feed.time;
    SEND(&feed, .call_id = "r", .method = "REGISTER");
    feed_wait(&feed, 30 * SECOND);
    int64_t seen = feed.time;
    SEND(&feed, .call_id = "b", .method = "OPTIONS", .from = OTHER_UE);
    feed_wait(&feed, 30 * SECOND);
    SEND(&feed, .call_id = "c", .method = "OPTIONS", .from = OTHER_UE, .to = CORE);
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->aftermath.next_register, registered);
    cr_expect_eq(call_at(&feed, 0)->aftermath.hop_seen_until, seen);
}

static const char *numbered(int number)
{
    static char text[16];
    snprintf(text, sizeof(text), "%d", number);
    return text;
}

Test(history, has_a_limit_of_refusals)
{
    for (int i = 0; i <= REFUSAL_LIMIT; i++)
        SEND(&feed, .call_id = numbered(i), .method = "INVITE", .status = 504);
    feed_end(&feed);
    cr_expect_eq(call_at(&feed, 0)->aftermath.hop_seen_until, TIME_UNKNOWN);
    cr_expect_eq(call_at(&feed, 1)->aftermath.hop_seen_until, feed.time);
    cr_expect(warns(&feed, "limit of 16384 responses"));
}

static void feed_tied_pair(const char *body)
{
    static const char icid[] = "P-Charging-Vector: icid-value=1\r\n";
    SEND(&feed, .call_id = "a", .method = "INVITE", .headers = icid);
    SEND(&feed, .call_id = "b", .method = "INVITE", .headers = icid, .from = PROXY, .to = CORE);
    for (int i = 0; i <= WAITING_SIZE_LIMIT / MESSAGE_SIZE_LIMIT; i++)
        SEND(&feed, .call_id = "b", .method = "INVITE", .status = 486, .body = body);
    SEND(&feed, .call_id = "a", .method = "INVITE", .status = 200, .to_tag = "t");
    feed_wait(&feed, 2 * SET_UP_TIME);
    feed_released(&feed, "a", "t");
    feed_end(&feed);
}

Test(history, keeps_a_closed_leg_for_the_rest_of_its_call)
{
    feed_tied_pair(NULL);
    cr_assert_eq(call_at(&feed, 0)->tied_count, 2);
    cr_expect_eq(call_at(&feed, 0)->tied[1], call_at(&feed, 1));
    cr_expect_eq(call_at(&feed, 0)->request, call_at(&feed, 1)->request);
}

Test(history, has_a_limit_of_legs_that_wait)
{
    static char body[MESSAGE_SIZE_LIMIT];
    memset(body, 'x', sizeof(body) - 1);
    feed_tied_pair(body);
    cr_expect(call_at(&feed, 0)->tied_count == 0 && call_at(&feed, 1)->tied_count == 0);
    cr_expect(warns(&feed, "16 MiB of legs"));
}

static void keep_session(void *context, Session *session)
{
    (void)context;
    cr_assert_lt(session_count, COUNT_OF(sessions));
    sessions[session_count++] = session;
}

/* Returns whether a limit was reached. */
static bool collect_sessions(void)
{
    feed_end(&feed);
    SessionCollector *collector = session_collector_new(keep_session, NULL, &(Address){0});
    for (size_t i = 0; i < feed.count; i++)
        session_collector_add(collector, closed_call_hold(feed.calls[i]));
    bool cut_off = session_collector_flush(collector);
    session_collector_free(collector);
    return cut_off;
}

Test(history, has_a_session_for_each_phone_at_an_address)
{
    SEND(&feed, .call_id = "a", .method = "INVITE", .user = "1", .headers = INSTANCE("1"));
    SEND(&feed, .call_id = "b", .method = "INVITE", .user = "2", .headers = INSTANCE("2"));
    SEND(&feed, .call_id = "c", .method = "MESSAGE", .user = "1", .headers = ACCESS);
    cr_expect(!collect_sessions());
    cr_assert_eq(session_count, 2);
    cr_assert(sessions[0]->call_count == 2 && sessions[1]->call_count == 1);
    cr_expect(holds(sessions[0]->calls[1]->call_id, "c"));
}

Test(history, has_a_limit_of_calls_in_a_session)
{
    for (int i = 0; i <= SESSION_CALL_LIMIT; i++)
        SEND(&feed, .call_id = numbered(i), .method = "INVITE", .headers = ACCESS);
    cr_expect(collect_sessions());
    cr_assert_eq(session_count, 2);
    cr_expect(sessions[0]->cut_off && sessions[1]->call_count == 1);
}
