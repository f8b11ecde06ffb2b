#include "net/limits.h"
#include "scene.h"

TestSuite(datagram, .fini = scene_clean_up);
TestSuite(fragments, .fini = scene_clean_up);
TestSuite(sctp, .fini = scene_clean_up);

static size_t messages_in(Slice payload)
{
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, UDP, udp(PHONE, payload)));
    scene_finish(scene);
    return scene->message_count;
}

Test(datagram, is_one_message_whatever_its_length_says)
{
    Slice text = JOIN(sip_request("INVITE", 1, sdp()), sip_request("BYE", 2, NO_SLICE));
    Scene *scene = scene_start(NULL);
    scene_add(scene, JOIN(ipv4(PHONE, UDP, udp(PHONE, JOIN(SLICE("\r\n"), text))), SLICE("pad")));
    scene_finish(scene);
    expect_only(scene, &text, 1);
    char end[ENDPOINT_TEXT_SIZE];
    cr_assert_str_eq(endpoint_format(&scene->messages[0].source, end), "192.0.2.10:6100");
    cr_assert_str_eq(endpoint_format(&scene->messages[0].destination, end), "192.0.2.1:6060");
    cr_assert_eq(scene->messages[0].transport, TRANSPORT_UDP);
    cr_assert_eq(scene->messages[0].time, 1000 * SECOND);
}

Test(datagram, is_sip_by_its_start_line)
{
    cr_assert_eq(messages_in(SLICE("X-ray tel:+1 SIP/2.0\n\n")), 1);
    cr_assert_eq(messages_in(SLICE("INVITE  <sip:a b>  sip/7.0 \r\n\r\n")), 1);
    cr_assert_eq(messages_in(SLICE("BYE sip:a\r\n\r\n")), 1);
    cr_assert_eq(messages_in(SLICE("sip/2.0 200\r\n\r\n")), 1);
    cr_assert_eq(messages_in(SLICE("\r\n\r\n")), 0);
    cr_assert_eq(messages_in(SLICE("NOTIFY * HTTP/1.1\r\n\r\n")), 0);
    cr_assert_eq(messages_in(SLICE("OPTIONS rtsp://a RTSP/1.0\r\n\r\n")), 0);
    cr_assert_eq(messages_in(SLICE("<13>proxy: INVITE sip:a SIP/2.0\r\n")), 0);
    cr_assert_eq(messages_in(SLICE("SIP/2.0/UDP 192.0.2.1\r\n")), 0);
}

Test(datagram, reports_rtp_and_rtcp)
{
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, UDP, udp(PHONE, JOIN(SLICE("\x80\xE0"), filled(0, 40)))));
    scene_add_cut(scene, ipv4(PHONE, UDP, udp(PHONE, JOIN(SLICE("\x80\x08"), filled(0, 170)))), 32);
    scene_add(scene, ipv4(PHONE, UDP, udp(PHONE, JOIN(SLICE("\x81\xC8"), filled(0, 50)))));
    scene_add(scene, ipv4(PHONE, UDP, udp_on(53, JOIN(SLICE("\x80\x01"), filled(0, 40)))));
    scene_finish(scene);
    cr_assert_eq(scene->rtp_count, 3);
    cr_assert_eq(scene->event_count, 0);
    cr_assert(scene_warns(scene, "no SIP message was found in 4 packets"));
}

Test(datagram, cut_by_the_snap_length_is_delivered_as_cut)
{
    Slice text = sip_request("INVITE", 1, sdp());
    Scene *scene = scene_start(NULL);
    scene_add_cut(scene, ipv4(PHONE, UDP, udp(PHONE, text)), 28 + 15);
    scene_finish(scene);
    expect_message(scene, 0, slice_take(text, 15), WIRE_CUT);
    cr_assert_eq(scene->events[0].kind, EVENT_LOSS);
    cr_assert(scene_warns(scene, "frame 1: the snap length cut SIP from 192.0.2.10:6100"));
}

static Slice gtp(uint8_t pdu_type, Slice packet)
{
    return ipv4(PROXY, UDP,
                udp_on(2152, JOIN(SLICE("\x34\xFF"), number(packet.length + 8, 2), number(1, 4),
                                  number(0x85, 4), number(1, 1), number(pdu_type * 16U, 1),
                                  number(0x0100, 2), packet)));
}

Test(datagram, takes_its_direction_from_gtp_once_both_have_been_seen)
{
    Slice text = sip_response(200, 1);
    Scene *scene = scene_start(NULL);
    scene_add(scene, gtp(1, ipv4(PHONE, ESP, null_esp(UDP, udp(PHONE, text)))));
    scene_add(scene, gtp(0, ipv4(PROXY, UDP, udp(PROXY, text))));
    scene_add(scene, ipv4(PROXY, ESP, null_esp(4, gtp(1, ipv4(PROXY, UDP, udp(PROXY, text))))));
    scene_finish(scene);
    expect_message(scene, 0, text, WIRE_IN_GTP | WIRE_IN_ESP);
    expect_message(scene, 1, text, WIRE_IN_GTP | WIRE_DOWNLINK);
    expect_message(scene, 2, text, WIRE_IN_GTP | WIRE_UPLINK);
}

Test(datagram, is_refused_past_the_tunnel_depth_limit)
{
    Slice packet = ipv4(PHONE, UDP, udp(PHONE, sip_response(200, 1)));
    for (int depth = 1; depth < TUNNEL_DEPTH_LIMIT; depth++)
        packet = ipv4(PHONE, 4, packet);
    Scene *scene = scene_start(NULL);
    scene_add(scene, packet);
    scene_add(scene, ipv4(PHONE, 4, packet));
    scene_finish(scene);
    cr_assert_eq(scene->message_count, 1);
    cr_assert(scene_warns(scene, "frame 2: tunnels nest deeper than the limit of 16"));
}

Test(datagram, quoted_by_icmp_is_an_event_and_no_message)
{
    Slice unreachable = JOIN(SLICE("\3\3"), number(0, 6));
    Slice rtp = ipv4(PHONE, UDP, udp(PHONE, filled('\x80', 172)));
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PROXY, 1,
                          JOIN(unreachable,
                               ipv4(PHONE, UDP, udp(PHONE, sip_request("INVITE", 1, sdp()))))));
    scene_add(scene, ipv4(PROXY, 1, JOIN(unreachable, rtp)));
    scene_add(scene, ipv4(PROXY, 1, JOIN(unreachable, slice_take(rtp, 28))));
    scene_finish(scene);
    cr_assert_eq(scene->message_count + scene->rtp_count, 0);
    cr_assert_eq(scene->event_count, 1);
    cr_assert_str_eq(scene->events[0].detail, "port unreachable");
    cr_assert_eq(scene->events[0].source.port, PHONE_PORT);
}

Test(datagram, in_sigcomp_is_named)
{
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, UDP, udp_on(5060, JOIN(SLICE("\xF8\x0A\x11"), filled(7, 200)))));
    scene_finish(scene);
    cr_assert(scene_warns(scene, "compressed with SigComp"));
    cr_assert_eq(scene->events[0].kind, EVENT_ENCRYPTED);
}

Test(fragments, with_copies_from_several_links_raise_no_alarm)
{
    Slice text = sip_request("INVITE", 1, sdp());
    Slice whole = udp(PHONE, text);
    static const size_t offsets[] = {0, 0, 240, 240, 0, 240, 240};
    Scene *scene = scene_start(NULL);
    for (size_t i = 0; i < COUNT_OF(offsets); i++)
        scene_add(scene, fragment(4, UDP, 7, whole, offsets[i], 240));
    scene_finish(scene);
    expect_only(scene, (Slice[]){text, text}, 2);
    cr_assert_eq(scene->messages[0].frame, 3);
}

Test(fragments, of_two_datagrams_with_one_id_are_not_mixed)
{
    Slice texts[] = {sip_request("INVITE", 1, sdp()), sip_request("UPDATE", 2, sdp())};
    Scene *scene = scene_start(NULL);
    scene_add(scene, fragment(6, UDP, 0, udp(PHONE, texts[0]), 0, 128));
    scene_add(scene, fragment(6, UDP, 0, udp(PHONE, texts[0]), 128, 999));
    scene_add(scene, fragment(6, UDP, 0, udp(PHONE, texts[0]), 128, 999));
    scene_add(scene, fragment(6, UDP, 0, udp(PHONE, texts[1]), 0, 128));
    scene_add(scene, fragment(6, UDP, 0, udp(PHONE, texts[1]), 128, 999));
    scene_finish(scene);
    expect_only(scene, texts, 2);
}

Test(fragments, lost_leave_a_cut_message_in_its_place)
{
    Slice invite = sip_request("INVITE", 1, sdp());
    Scene *scene = scene_start(NULL);
    scene_add(scene, fragment(4, UDP, 7, udp(PHONE, invite), 0, 200));
    scene_add(scene, ipv4(PROXY, UDP, udp(PROXY, sip_response(100, 1))));
    scene->time += LOSS_WAIT;
    scene_add(scene, ipv4(PROXY, UDP, udp(PROXY, sip_response(180, 1))));
    cr_assert_eq(scene->message_count, 3, "delivery must not wait for the end of the trace");
    scene_finish(scene);
    expect_message(scene, 0, slice_take(invite, 192), WIRE_CUT);
    expect_message(scene, 1, sip_response(100, 1), 0);
    cr_assert_str_eq(scene->events[0].detail, "lost fragment");
}

Test(fragments, lost_are_reported_only_for_sip)
{
    Scene *scene = scene_start(NULL);
    scene_add(scene, fragment(4, UDP, 1, udp(PHONE, filled(1, 900)), 0, 200));
    scene_add(scene, fragment(4, UDP, 2, udp(PHONE, filled(1, 900)), 200, 900));
    scene_add(scene, fragment(4, UDP, 3, udp(PHONE, sip_request("INVITE", 1, sdp())), 200, 900));
    scene_finish(scene);
    cr_assert_eq(scene->event_count, 1);
    cr_assert_eq(scene->events[0].frame, 3);
}

Test(fragments, cut_by_the_snap_length_are_not_called_lost)
{
    Slice invite = sip_request("INVITE", 1, sdp());
    Scene *scene = scene_start(NULL);
    scene_add_cut(scene, fragment(4, UDP, 7, udp(PHONE, invite), 0, 200), 20 + 104);
    scene_add_cut(scene, fragment(4, UDP, 7, udp(PHONE, invite), 200, 900), 20 + 104);
    scene_finish(scene);
    expect_message(scene, 0, slice_take(invite, 96), WIRE_CUT);
    cr_assert_str_eq(scene->events[0].detail, "snap length");
}

static Slice data_chunk(uint32_t sequence, uint8_t flags, Slice data)
{
    return JOIN(number(flags, 2), number(16 + data.length, 2), number(sequence, 4), number(0, 8),
                data, filled(0, -data.length % 4));
}

static void add_chunks(Scene *scene, Slice chunks)
{
    scene_add(scene,
              ipv4(PHONE, SCTP, JOIN(number(5060, 2), number(5060, 2), number(1, 8), chunks)));
}

Test(sctp, joins_parts_in_any_order_and_splits_bundles)
{
    Slice texts[] = {sip_request("INVITE", 1, sdp()), sip_response(100, 1), sip_response(180, 1)};
    Scene *scene = scene_start(NULL);
    add_chunks(scene, data_chunk(0, 1, slice_skip(texts[0], 101)));
    add_chunks(scene, data_chunk(UINT32_MAX, 2, slice_take(texts[0], 101)));
    add_chunks(scene, data_chunk(UINT32_MAX, 2, slice_take(texts[0], 101)));
    add_chunks(scene, JOIN(data_chunk(1, 3, texts[1]), data_chunk(2, 3, texts[2])));
    scene_finish(scene);
    expect_only(scene, texts, 3);
    cr_assert_eq(scene->messages[0].transport, TRANSPORT_SCTP);
}

Test(sctp, delivers_the_start_of_a_message_that_lost_a_part)
{
    Slice invite = sip_request("INVITE", 1, sdp());
    Scene *scene = scene_start(NULL);
    add_chunks(scene, data_chunk(5, 2, slice_take(invite, 100)));
    add_chunks(scene, data_chunk(7, 3, sip_response(100, 1)));
    scene_finish(scene);
    expect_message(scene, 0, slice_take(invite, 100), WIRE_CUT);
    cr_assert(scene_warns(scene, "SCTP chunk"));
}

Test(sctp, gives_up_the_oldest_past_its_limit)
{
    Scene *scene = scene_start(NULL);
    for (uint32_t i = 0; i <= SCTP_CHUNK_LIMIT; i++)
        add_chunks(scene, data_chunk(2 * i, 2, slice_take(sip_response(200, i), 100)));
    scene_finish(scene);
    cr_assert_eq(scene->message_count, SCTP_CHUNK_LIMIT + 1);
    cr_assert(scene_warns(scene, "of 1024 chunks in one"));
}
