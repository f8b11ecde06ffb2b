#include "net/limits.h"
#include "scene.h"

TestSuite(tcp, .fini = scene_clean_up);
TestSuite(websocket, .fini = scene_clean_up);

enum { FIRST = 1000, PEER_FIRST = 9000 };

static Scene *connected(void)
{
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, SYN, FIRST - 1, 0, NO_SLICE)));
    scene_add(scene, ipv4(PROXY, TCP, tcp(PROXY, SYN | ACK, PEER_FIRST - 1, FIRST, NO_SLICE)));
    return scene;
}

/* The phone sends the bytes `from` up to `to` of its stream. */
static void send_part(Scene *scene, Slice stream, size_t from, size_t to)
{
    Slice part = slice_skip(slice_take(stream, to), from);
    scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, ACK, FIRST + (uint32_t)from, PEER_FIRST, part)));
}

static void answer(Scene *scene, size_t received, Slice text)
{
    scene_add(scene,
              ipv4(PROXY, TCP, tcp(PROXY, ACK, PEER_FIRST, FIRST + (uint32_t)received, text)));
}

static Slice replaced(Slice text, Slice old, Slice new)
{
    Slice at = slice_find(text, old);
    cr_assert(at.data);
    return JOIN(slice_take(text, text.length - at.length), new, slice_skip(at, old.length));
}

static Slice invite_with(Slice length_line)
{
    return replaced(sip_request("INVITE", 1, sdp()),
                    printed("Content-Length: %zu\r\n", sdp().length), length_line);
}

/* In one segment, and in a segment each. */
static void expect_framed(const Slice *texts, size_t count)
{
    Slice stream = joined(texts, count);
    Scene *scene = connected();
    send_part(scene, stream, 0, stream.length);
    scene_finish(scene);
    expect_only(scene, texts, count);
    scene = connected();
    for (size_t i = 0, at = 0; i < count; at += texts[i++].length)
        send_part(scene, stream, at, at + texts[i].length);
    scene_finish(scene);
    expect_only(scene, texts, count);
    for (size_t i = 0; i < count; i++)
        cr_assert_eq(scene->messages[i].frame, 3 + i);
}

Test(tcp, survives_a_wrong_or_missing_length)
{
    size_t length = sdp().length;
    const Slice lines[] = {
        printed("Content-Length: %zu\r\n", length + 2),  printed("l: %zu\r\n", length + 40),
        SLICE("Content-Length: 99999999999\r\n"),        SLICE("Content-Length: many\r\n"),
        printed("Content-Length: %zu\r\n", length - 30), SLICE("Content-Length: 0\r\n"),
        printed("content-length :\r\n %zu\r\n", length), NO_SLICE};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        expect_framed((Slice[]){invite_with(lines[i]), sip_request("PRACK", 2, NO_SLICE),
                                sip_response(200, 3)},
                      3);
    expect_framed((Slice[]){invite_with(NO_SLICE)}, 1);
}

Test(tcp, finds_a_message_after_a_body_without_a_line_end)
{
    Slice first =
        replaced(sip_request("INFO", 1, SLICE("<a/>")), SLICE("Length: 4"), SLICE("Length: 9"));
    expect_framed((Slice[]){first, sip_request("PRACK", 2, NO_SLICE)}, 2);
}

Test(tcp, takes_no_body_for_a_message)
{
    Slice notify = replaced(sip_request("NOTIFY", 1, SLICE("SIP/2.0 200 OK\r\nExpires: 1\r\n")),
                            SLICE("application/sdp"), SLICE("message/sipfrag"));
    Scene *scene = connected();
    send_part(scene, notify, 0, notify.length - 3);
    send_part(scene, notify, notify.length - 3, notify.length);
    scene_finish(scene);
    expect_only(scene, &notify, 1);
}

Test(tcp, delivers_up_to_a_gap_in_order_and_goes_on_after_it)
{
    Slice invite = sip_request("INVITE", 1, sdp());
    Slice stream = JOIN(invite, sip_request("CANCEL", 1, NO_SLICE));
    Scene *scene = connected();
    send_part(scene, stream, 0, 100);
    send_part(scene, stream, 200, invite.length);
    answer(scene, invite.length, sip_response(100, 1));
    send_part(scene, stream, invite.length, stream.length);
    scene->time += LOSS_WAIT;
    scene_add(scene, ipv4(PHONE, UDP, udp(PHONE, SLICE("\r\n\r\n"))));
    cr_assert_eq(scene->message_count, 3);
    scene_finish(scene);
    expect_message(scene, 0, slice_take(invite, 100), WIRE_CUT);
    expect_message(scene, 1, sip_response(100, 1), 0);
    expect_message(scene, 2, slice_skip(stream, invite.length), 0);
    cr_assert_eq(scene->messages[2].frame, 6);
    cr_assert_eq(scene->event_count, 1);
    cr_assert(scene_warns(scene, "frame 3: a gap in TCP"));
}

Test(tcp, learns_of_a_lost_message_from_its_acknowledgement)
{
    Scene *scene = connected();
    answer(scene, 500, sip_response(100, 1));
    scene_finish(scene);
    cr_assert_eq(scene->event_count, 1);
    cr_assert_eq(scene->events[0].source.port, PHONE_PORT);
    cr_assert_str_eq(scene->events[0].detail, "TCP gap");
}

Test(tcp, waits_for_a_segment_that_the_network_lost)
{
    Slice invite = sip_request("INVITE", 1, sdp());
    Scene *scene = connected();
    send_part(scene, invite, 0, 100);
    send_part(scene, invite, 200, invite.length);
    answer(scene, 100, NO_SLICE);
    scene->time += 15 * SECOND;
    send_part(scene, invite, 100, 200);
    scene_finish(scene);
    expect_only(scene, &invite, 1);
    cr_assert_eq(scene->messages[0].frame, 6);
}

Test(tcp, takes_no_fin_or_keep_alive_for_a_gap)
{
    Slice text = sip_response(200, 1);
    Scene *scene = connected();
    send_part(scene, text, 0, text.length);
    send_part(scene, JOIN(text, SLICE("\r\n\r\n")), text.length, text.length + 4);
    send_part(scene, filled(0, 999), text.length + 3, text.length + 4);
    answer(scene, text.length + 5, NO_SLICE);
    scene_finish(scene);
    expect_only(scene, &text, 1);
}

Test(tcp, says_when_the_capture_starts_or_ends_inside_a_message)
{
    Slice invite = sip_request("INVITE", 1, sdp());
    Slice stream = JOIN(invite, sip_response(200, 2), invite);
    Scene *scene = scene_start(NULL);
    send_part(scene, stream, 2, stream.length - 12);
    scene_finish(scene);
    cr_assert_eq(scene->message_count, 2);
    expect_message(scene, 0, sip_response(200, 2), 0);
    expect_message(scene, 1, slice_take(invite, invite.length - 12), WIRE_CUT);
    cr_assert(scene_warns(scene, "the start of a SIP message"));
    cr_assert(scene_warns(scene, "the end of a SIP message"));
}

Test(tcp, names_the_snap_length_as_the_cause_of_its_gaps)
{
    Slice invite = sip_request("INVITE", 1, sdp());
    Scene *scene = connected();
    for (uint32_t i = 0; i < 2; i++)
        scene_add_cut(
            scene,
            ipv4(PHONE, TCP,
                 tcp(PHONE, ACK, FIRST + i * (uint32_t)invite.length, PEER_FIRST, invite)),
            140);
    scene_finish(scene);
    expect_message(scene, 0, slice_take(invite, 100), WIRE_CUT);
    expect_message(scene, 1, slice_take(invite, 100), WIRE_CUT);
    cr_assert_eq(scene->input->warning_count, 1);
    cr_assert(scene_warns(scene, "snap length"));
}

Test(tcp, follows_ports_that_are_used_again)
{
    Slice texts[] = {sip_response(200, 1), sip_response(200, 2)};
    Scene *scene = connected();
    send_part(scene, texts[0], 0, texts[0].length);
    scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, SYN, 49, 0, NO_SLICE)));
    scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, ACK, 50, 0, texts[1])));
    scene_finish(scene);
    expect_only(scene, texts, 2);
}

Test(tcp, reads_messages_behind_made_up_sequence_numbers)
{
    Slice texts[] = {sip_response(100, 1), sip_response(180, 1), sip_request("BYE", 2, NO_SLICE)};
    Scene *scene = scene_start(NULL);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, ACK, 0, 0, texts[i])));
    scene_finish(scene);
    expect_only(scene, texts, 3);
}

Test(tcp, keeps_quiet_about_other_protocols)
{
    Slice page = JOIN(SLICE("HTTP/1.1 200 OK\r\n\r\n"), sip_response(200, 1), filled('x', 900));
    Scene *scene = connected();
    send_part(scene, page, 0, 400);
    send_part(scene, page, 600, 700);
    scene_add(scene, ipv4(PROXY, TCP, tcp(PROXY, RST, PEER_FIRST, 0, NO_SLICE)));
    scene_add(scene, ipv4(PHONE, UDP, udp(PHONE, sip_response(200, 2))));
    scene_finish(scene);
    expect_only(scene, (Slice[]){sip_response(200, 2)}, 1);
    cr_assert_eq(scene->event_count, 0);
}

Test(tcp, reports_a_refused_connection)
{
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, SYN, FIRST, 0, NO_SLICE)));
    scene_add(scene, ipv4(PROXY, TCP, tcp(PROXY, RST | ACK, 0, FIRST + 1, NO_SLICE)));
    scene_finish(scene);
    cr_assert_eq(scene->events[0].kind, EVENT_TCP_RESET);
    cr_assert_str_eq(scene->events[0].detail, "connection refused");
    cr_assert_eq(scene->events[0].source.port, PROXY_PORT);
}

Test(tcp, names_tls_on_the_port_of_sip_or_when_nothing_else_is_there)
{
    Slice hello =
        tcp(PHONE, ACK, FIRST, 0,
            JOIN(SLICE("\x16\3\1\0\x40\1"), filled(0, 63), SLICE("\x17\3\3\0\x20"), filled(1, 32)));
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, TCP, JOIN(number(5061, 2), slice_skip(hello, 2))));
    scene_finish(scene);
    cr_assert(scene_warns(scene, "TLS from 192.0.2.10:5061"));
    cr_assert_eq(scene->events[0].kind, EVENT_ENCRYPTED);
    scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, TCP, hello));
    scene_finish(scene);
    cr_assert(scene_warns(scene, "if its TLS carries the calls"));
    cr_assert_eq(scene->event_count, 0);
}

Test(tcp, cuts_a_message_at_the_size_limit_and_reads_the_next)
{
    Slice stream =
        JOIN(sip_request("INVITE", 1, filled('a', 2 * MESSAGE_SIZE_LIMIT)), sip_response(200, 2));
    Scene *scene = connected();
    for (size_t at = 0; at < stream.length; at += 60000)
        send_part(scene, stream, at, at + 60000);
    scene_finish(scene);
    expect_message(scene, 0, slice_take(stream, MESSAGE_SIZE_LIMIT), WIRE_CUT);
    expect_message(scene, 1, sip_response(200, 2), 0);
    cr_assert(scene_warns(scene, "limit of 1 MiB"));
}

Test(tcp, gives_up_a_gap_when_too_many_segments_wait)
{
    Slice invite = sip_request("INVITE", 1, filled('a', 2 * EARLY_SEGMENT_LIMIT));
    Scene *scene = connected();
    send_part(scene, invite, 0, 100);
    for (size_t at = 101; at < 102 + EARLY_SEGMENT_LIMIT; at++)
        send_part(scene, invite, at, at + 1);
    cr_assert_eq(scene->message_count, 1);
    scene_finish(scene);
    cr_assert(scene_warns(scene, "than the limit of 2048"));
}

Test(tcp, gets_past_hep_with_an_impossible_length)
{
    Slice stream = JOIN(SLICE("HEP3\0\0"), sip_response(200, 1));
    Scene *scene = connected();
    send_part(scene, stream, 0, stream.length);
    scene_finish(scene);
    expect_message(scene, 0, sip_response(200, 1), 0);
}

static Slice frame(uint8_t first_byte, Slice payload)
{
    Slice length = payload.length < 126 ? number(payload.length, 1)
                                        : JOIN(number(126, 1), number(payload.length, 2));
    return JOIN(number(first_byte, 1), length, payload);
}

Test(websocket, joins_frames_after_the_upgrade_however_they_are_cut)
{
    Slice texts[] = {sip_request("INVITE", 1, sdp()), sip_response(200, 2)};
    Slice stream = JOIN(SLICE("GET / HTTP/1.1\r\nSec-WebSocket-Protocol: sip\r\n\r\n"),
                        frame(0x01, slice_take(texts[0], 5)), frame(0x89, SLICE("ping")),
                        frame(0x80, slice_skip(texts[0], 5)), frame(0x81, SLICE("\r\n\r\n")),
                        frame(0x82, texts[1]));
    for (size_t size = 1; size < stream.length; size *= 3) {
        Scene *scene = connected();
        for (size_t at = 0; at < stream.length; at += size)
            send_part(scene, stream, at, at + size);
        scene_finish(scene);
        expect_only(scene, texts, 2);
        cr_assert_eq(scene->messages[0].transport, TRANSPORT_WEBSOCKET);
    }
}

Test(websocket, may_end_after_an_empty_first_frame)
{
    Slice text = sip_response(200, 1);
    Slice stream = JOIN(frame(0x81, text), frame(0x01, NO_SLICE));
    Scene *scene = connected();
    send_part(scene, stream, 0, stream.length);
    scene_finish(scene);
    expect_only(scene, &text, 1);
}

Test(websocket, is_found_in_mid_stream_and_again_after_a_gap)
{
    Slice invite = sip_request("INVITE", 1, sdp());
    Slice stream = JOIN(frame(0x81, invite), frame(0x81, sip_response(200, 2)));
    Scene *scene = scene_start(NULL);
    send_part(scene, stream, 0, 104);
    send_part(scene, stream, 200, invite.length);
    send_part(scene, stream, invite.length, invite.length + 4);
    send_part(scene, stream, invite.length + 4, stream.length);
    scene_finish(scene);
    expect_message(scene, 0, slice_take(invite, 100), WIRE_CUT);
    expect_message(scene, 1, sip_response(200, 2), 0);
}
