/* What the numbers of TCP and ESP prove about each message, and what else its carriage says. */
#include <stdlib.h>

#include "net/limits.h"
#include "net/pcap_writer.h"
#include "scene.h"

TestSuite(sequence, .fini = scene_clean_up);

static Slice numbered_esp(uint32_t spi, uint32_t sequence, Slice text)
{
    return ipv4(
        PHONE, ESP,
        JOIN(number(spi, 4), number(sequence, 4), slice_skip(null_esp(UDP, udp(PHONE, text)), 8)));
}

static uint32_t run_of(const Scene *scene, size_t index)
{
    return scene->messages[index].sequence.run;
}

Test(sequence, of_tcp_starts_a_new_run_after_a_gap)
{
    Slice text = sip_request("INFO", 1, NO_SLICE);
    uint32_t size = (uint32_t)text.length;
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, SYN, 99, 0, NO_SLICE)));
    for (uint32_t i = 0; i < 5; i++)
        if (i != 2)
            scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, ACK, 100 + i * size, 0, text)));
    scene_finish(scene);
    cr_assert(run_of(scene, 0) && run_of(scene, 0) == run_of(scene, 1));
    cr_assert(run_of(scene, 1) != run_of(scene, 2) && run_of(scene, 2) == run_of(scene, 3));
    for (size_t i = 0; i < 4; i++)
        cr_assert_eq(scene->messages[i].flags, i == 2 ? WIRE_AFTER_GAP : 0);
}

Test(sequence, of_tcp_names_the_opposite_run_only_if_all_that_was_acknowledged_is_there)
{
    Slice request = sip_request("INVITE", 1, NO_SLICE);
    Slice response = sip_response(100, 1);
    uint32_t end = 100 + (uint32_t)request.length;
    Scene *scene = scene_start(NULL);
    scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, SYN, 99, 0, NO_SLICE)));
    scene_add(scene, ipv4(PROXY, TCP, tcp(PROXY, SYN | ACK, 6, 100, NO_SLICE)));
    scene_add(scene, ipv4(PHONE, TCP, tcp(PHONE, ACK, 100, 7, request)));
    scene_add(scene, ipv4(PROXY, TCP, tcp(PROXY, ACK, 7, end, response)));
    scene_add(scene, ipv4(PROXY, TCP,
                          tcp(PROXY, ACK, 7 + (uint32_t)response.length, end + 500, response)));
    scene_finish(scene);
    cr_assert(run_of(scene, 0) && scene->messages[1].sequence.peer_run == run_of(scene, 0));
    cr_assert_eq(scene->messages[2].sequence.peer_run, 0);
}

Test(sequence, of_esp_is_followed_for_each_association_and_a_copy_proves_nothing)
{
    static const uint32_t packets[][2] = {{1, 7}, {2, 1}, {1, 8}, {1, 8}, {1, 10}, {1, 11}};
    Scene *scene = scene_start(NULL);
    for (size_t i = 0; i < COUNT_OF(packets); i++)
        scene_add(scene, numbered_esp(packets[i][0], packets[i][1], sip_response(200, 1)));
    scene_finish(scene);
    cr_assert(run_of(scene, 0) == run_of(scene, 2) && run_of(scene, 0) != run_of(scene, 1));
    cr_assert_eq(run_of(scene, 3), 0);
    cr_assert(run_of(scene, 4) != run_of(scene, 0) && run_of(scene, 4) == run_of(scene, 5));
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        cr_assert_eq(scene->messages[i].sequence.esp_spi, packets[i][0]);
        cr_assert_eq(scene->messages[i].flags, WIRE_IN_ESP | (i == 4 ? WIRE_AFTER_GAP : 0));
    }
}

Test(sequence, of_an_association_that_was_forgotten_starts_a_new_run)
{
    Scene *scene = scene_start(NULL);
    scene_add(scene, numbered_esp(1, 1, sip_response(200, 1)));
    for (uint32_t spi = 2; spi < 2 + ESP_ASSOCIATION_LIMIT; spi++)
        scene_add(scene, numbered_esp(spi, 1, SLICE("\r\n")));
    scene_add(scene, numbered_esp(1, 2, sip_response(200, 1)));
    scene_finish(scene);
    cr_assert(scene->message_count == 2 && run_of(scene, 0) != run_of(scene, 1));
}

Test(sequence, only_fragments_of_the_message_itself_mark_it_and_its_tunnel_is_named)
{
    Slice datagram = udp(PHONE, sip_request("INVITE", 1, sdp()));
    Slice inner = ipv4(PHONE, UDP, datagram);
    Slice tunnel =
        udp_on(2152, JOIN(number(0x30FF, 2), number(inner.length, 2), number(77, 4), inner));
    Scene *scene = scene_start(NULL);
    for (size_t at = 0; at < 600; at += 320)
        scene_add(scene, fragment(4, UDP, 1, datagram, at, 320));
    for (size_t at = 0; at < 600; at += 320)
        scene_add(scene, fragment(6, UDP, 2, tunnel, at, 320));
    scene_finish(scene);
    cr_assert_eq(scene->messages[0].flags, WIRE_FRAGMENTED);
    cr_assert_eq(scene->messages[1].flags, WIRE_IN_GTP);
    cr_assert(scene->messages[1].teid == 77 && scene->messages[1].tunnel_end.version == 6);
    cr_assert_eq(scene->messages[1].tunnel_end.bytes[15], PROXY);
}

Test(sequence, survives_in_an_extracted_message)
{
    enum { RECORD_HEADER_SIZE = 16 };
    WireMessage message = {.text = sip_response(200, 1),
                           .transport = TRANSPORT_SCTP,
                           .flags = WIRE_IN_GTP | WIRE_AFTER_GAP | 1 << 16,
                           .sctp_protocol = 46,
                           .sequence = {1, 2, 3},
                           .teid = 4,
                           .tunnel_end = {{192, 0, 2, 9}, 4}};
    char *written = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&written, &size);
    cr_assert(pcap_writer_add(file, "sip", &message) && fclose(file) == 0);
    Scene *scene = scene_start(NULL);
    Packet packet = {.data = (const uint8_t *)written + RECORD_HEADER_SIZE,
                     .length = (uint32_t)size - RECORD_HEADER_SIZE,
                     .link_type = LINK_EXPORTED_PDU};
    decoder_add(&scene->decoder,
                &(Record){.kind = RECORD_PACKET, .input = scene->input, .packet = packet});
    scene_finish(scene);
    free(written);
    const WireMessage *read = &scene->messages[0];
    cr_assert(read->flags == message.flags && read->sctp_protocol == 46 && read->teid == 4);
    cr_assert_arr_eq(&read->sequence, &message.sequence, sizeof(message.sequence));
    cr_assert(address_equal(&read->tunnel_end, &message.tunnel_end));
}

Test(sequence, losses_past_the_limit_leave_the_input_incomplete_whatever_the_results)
{
    Slice packet = ipv4(PHONE, UDP, udp(PHONE, sip_response(200, 1)));
    Scene *scene = scene_start(NULL);
    for (size_t i = 0; i < INPUT_LOSS_LIMIT; i++)
        scene_add_cut(scene, packet, 60);
    cr_assert_null(scene->input->incomplete);
    scene_add_cut(scene, packet, 60);
    scene_finish(scene);
    cr_assert_not_null(scene->input->incomplete);
}
