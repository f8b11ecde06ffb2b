#include <criterion/criterion.h>
#include <stdio.h>

#include "feed.h"

#define CONTACT "Contact: <sip:a@" UE ":5060>\r\n"
#define NONCE(value) "Authorization: Digest nonce=\"" value "\"\r\n"

static Feed feed;

/* With no memory to spare, every registration also makes the trip to disk and back. */
static void start(void)
{
    feed_start(&feed, 0);
}

static void stop(void)
{
    feed_free(&feed);
}

TestSuite(registrations, .init = start, .fini = stop);

static void exchange(Sip request, unsigned status, const char *headers)
{
    request.method = "REGISTER";
    request.call_id = request.call_id ? request.call_id : "reg";
    feed_sip(&feed, request);
    if (status)
        SEND(&feed, .call_id = request.call_id, .method = "REGISTER", .status = status,
             .sequence = request.sequence, .from = request.to, .to = request.from,
             .user = request.user, .headers = headers);
}

static void register_ue(const char *hosts)
{
    exchange((Sip){.sequence = 1, .headers = CONTACT, .from = hosts, .to = hosts}, 401,
             "WWW-Authenticate: Digest nonce=\"n1\",ck=\"0011\",ik=\"2233\"\r\n");
    exchange((Sip){.sequence = 2, .headers = CONTACT NONCE("n1"), .from = hosts, .to = hosts}, 200,
             NULL);
}

static const Call *last_call(void)
{
    feed_end(&feed);
    return call_at(&feed, feed.count - 1);
}

static const Call *place_call(void)
{
    feed_answered(&feed, "call");
    return last_call();
}

static const Registration *only_registration(const Call *call)
{
    cr_assert_eq(call->registration_count, 1);
    return call->registrations;
}

Test(registrations, go_with_a_later_call_and_hold_no_keys)
{
    register_ue(NULL);
    feed_wait(&feed, 3600 * SECOND);
    const Registration *registration = only_registration(place_call());
    Endpoint ue = endpoint(UE, 0);
    cr_expect(address_equal(&registration->ue, &ue.address) && !registration->emergency);
    cr_expect(registration->request->frame == 3 && registration->accept->frame == 4);
    cr_expect(holds(registration->challenge->text, "\"n1\",ck=\"****\",ik=\"****\""));
    cr_expect(holds(call_at(&feed, 0)->messages[1].text, "ck=\"****\""));
    cr_expect_eq(call_at(&feed, 0)->registration_count, 0);
}

Test(registrations, of_the_callee_go_with_a_call_from_the_core)
{
    register_ue(NULL);
    SEND(&feed, .call_id = "call", .method = "INVITE", .from = CORE, .to = PROXY);
    SEND(&feed, .call_id = "call", .method = "INVITE", .from = PROXY, .to = UE);
    cr_expect_eq(last_call()->registration_count, 1);
}

Test(registrations, do_not_go_with_the_call_of_another_ue)
{
    register_ue(NULL);
    SEND(&feed, .call_id = "call", .method = "INVITE", .from = OTHER_UE);
    cr_expect_eq(last_call()->registration_count, 0);
}

Test(registrations, are_found_by_via_and_request_uri_in_a_log_without_addresses)
{
    register_ue("");
    feed_text(&feed, "", "", "INVITE sip:a@" UE " SIP/2.0\r\nv: SIP/2.0/UDP p\r\ni: mt\r\n\r\n", 0);
    SEND(&feed, .call_id = "mo", .method = "INVITE", .from = "", .to = "");
    cr_expect_eq(last_call()->registration_count, 1);
    cr_expect_eq(call_at(&feed, 1)->registration_count, 1);
}

Test(registrations, normal_and_emergency_stand_side_by_side)
{
    register_ue(NULL);
    exchange((Sip){.call_id = "sos", .headers = "m: <sip:a@" UE ";SOS>\r\n"}, 200, NULL);
    const Call *call = place_call();
    cr_assert_eq(call->registration_count, 2);
    cr_expect(!call->registrations[0].emergency && call->registrations[0].challenge);
    cr_expect(call->registrations[1].emergency && !call->registrations[1].challenge);
}

Test(registrations, keep_their_challenge_over_a_refresh)
{
    register_ue(NULL);
    feed_wait(&feed, 3600 * SECOND);
    exchange((Sip){.sequence = 3, .headers = CONTACT NONCE("n1")}, 200, NULL);
    const Registration *registration = only_registration(place_call());
    cr_expect(registration->request->frame == 5 && registration->challenge->frame == 2);
    cr_expect_eq(only_registration(call_at(&feed, 1))->request->frame, 3);
}

Test(registrations, have_no_challenge_if_the_capture_lost_a_new_one)
{
    register_ue(NULL);
    exchange((Sip){.sequence = 3, .headers = CONTACT NONCE("n1")}, 0, NULL);
    exchange((Sip){.sequence = 4, .headers = CONTACT NONCE("n2")}, 200, NULL);
    cr_expect_null(only_registration(place_call())->challenge);
}

Test(registrations, have_no_challenge_while_a_new_one_is_open)
{
    register_ue(NULL);
    exchange((Sip){.sequence = 3, .headers = CONTACT NONCE("n1")}, 401, NULL);
    cr_expect_null(only_registration(place_call())->challenge);
}

Test(registrations, are_not_disturbed_by_copies)
{
    register_ue(NULL);
    register_ue(NULL);
    const Registration *registration = only_registration(place_call());
    cr_expect(registration->request->frame == 3 && registration->challenge->frame == 2);
}

Test(registrations, are_forgotten_when_the_ue_starts_afresh)
{
    register_ue(NULL);
    exchange((Sip){.call_id = "again", .headers = CONTACT}, 0, NULL);
    cr_expect_eq(place_call()->registration_count, 0);
}

Test(registrations, are_forgotten_on_deregistration)
{
    static const char *const ways[] = {"Contact: *\r\nExpires: 0\r\n",
                                       "m: <sip:a@b>;expires=0\r\nExpires: 600\r\n"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        register_ue(NULL);
        exchange((Sip){.sequence = 3, .headers = ways[i]}, 200, NULL);
        cr_expect_eq(place_call()->registration_count, 0);
    }
}

Test(registrations, stand_when_only_an_old_contact_is_removed)
{
    exchange((Sip){.headers = "m: <sip:old>;expires=0,<sip:new>;expires=600\r\n"}, 200, NULL);
    cr_expect_eq(place_call()->registration_count, 1);
}

Test(registrations, are_not_made_by_proxies)
{
    exchange((Sip){.call_id = "1", .headers = CONTACT "Path: <sip:p;lr>\r\n"}, 200, NULL);
    exchange((Sip){.call_id = "2", .headers = CONTACT "Via: SIP/2.0/UDP b\r\n"}, 200, NULL);
    feed_text(&feed, UE, PROXY,
              "REGISTER sip:as SIP/2.0\r\nv: SIP/2.0/UDP s\r\nf: <sip:s>\r\nt: <sip:a@b>\r\n"
              "i: 3\r\nCSeq: 0 REGISTER\r\n" CONTACT "\r\n",
              0);
    SEND(&feed, .call_id = "3", .method = "REGISTER", .status = 200);
    cr_expect_eq(place_call()->registration_count, 0);
}

Test(registrations, at_a_shared_address_go_only_with_their_own_contact)
{
    register_ue(NULL);
    exchange((Sip){.call_id = "b", .user = "b", .headers = "m: <sip:b@" UE ":5062>\r\n"}, 200,
             NULL);
    SEND(&feed, .call_id = "of a", .method = "INVITE", .headers = CONTACT);
    SEND(&feed, .call_id = "of b", .method = "INVITE", .headers = "m: <sip:b@" UE ":5062>\r\n");
    cr_expect_eq(last_call()->registration_count, 1);
    cr_expect(holds(only_registration(call_at(&feed, 2))->request->text, "<sip:a@"));
    cr_expect(holds(only_registration(call_at(&feed, 3))->request->text, "<sip:b@"));
}

static void subscribe(const char *call_id, const char *headers)
{
    SEND(&feed, .call_id = call_id, .method = "SUBSCRIBE", .headers = headers);
    SEND(&feed, .call_id = call_id, .method = "SUBSCRIBE", .status = 200);
    SEND(&feed, .call_id = call_id, .method = "NOTIFY", .from = PROXY, .to = UE);
}

Test(registrations, hold_their_subscription_and_its_end)
{
    register_ue(NULL);
    subscribe("sub", "Event: reg\r\n");
    subscribe("mailbox", "Event: message-summary\r\n");
    feed_wait(&feed, 3600 * SECOND);
    subscribe("sub", "o: reg;id=1\r\nExpires: 0\r\n");
    exchange((Sip){.sequence = 3, .headers = "Contact: *\r\nExpires: 0\r\n"}, 200, NULL);
    const Call *deregistration = last_call();
    cr_assert_eq(feed.count, 3);
    cr_expect_eq(call_at(&feed, 0)->message_count, 7);
    cr_expect_eq(call_at(&feed, 1)->registration_count, 1);
    cr_expect(deregistration->message_count == 5 && holds(deregistration->call_id, "reg"));
    cr_expect_eq(deregistration->registration_count, 1);
}

Test(registrations, give_way_past_their_limit)
{
    register_ue(NULL);
    for (int i = 0; i < REGISTERED_UE_LIMIT; i++) {
        char host[16];
        snprintf(host, sizeof(host), "10.%d.%d.%d", i >> 16, (i >> 8) & 255, i & 255);
        feed_text(&feed, host, PROXY, "REGISTER sip:a SIP/2.0\r\ni: many\r\nm: a\r\n\r\n", 0);
    }
    cr_expect_eq(place_call()->registration_count, 0);
    cr_expect(warns(&feed, "limit of 500000 registered UEs"));
}

Test(registrations, are_forgotten_past_their_size_limit)
{
    static char header[REGISTRATION_SIZE_LIMIT];
    memset(header, 'x', sizeof(header) - 1);
    register_ue(NULL);
    exchange((Sip){.sequence = 3, .headers = CONTACT}, 200, header);
    cr_expect_eq(place_call()->registration_count, 0);
    cr_expect(warns(&feed, "frame 6: a message of a registration is longer than the limit"));
}
