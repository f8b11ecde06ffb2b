/* Builds packets, feeds them to a decoder and records what comes out. */
#pragma once

#include <criterion/criterion.h>

#include "net/decoder.h"

enum { SCENE_CAPACITY = 256, TCP = 6, UDP = 17, ESP = 50, SCTP = 132 };
enum { PHONE = 10, PROXY = 1, PHONE_PORT = 6100, PROXY_PORT = 6060 }; /* hosts in 192.0.2.0/24 */
enum { FIN = 0x01, SYN = 0x02, RST = 0x04, ACK = 0x10 };

typedef struct {
    Decoder decoder;
    TraceSink sink;
    InputSummary *input;
    int64_t time; /* of the next packet; each one adds a millisecond */
    WireMessage messages[SCENE_CAPACITY];
    WireEvent events[SCENE_CAPACITY];
    size_t message_count, event_count, rtp_count; /* may pass the capacity */
} Scene;

/* Everything built here lives until scene_clean_up(), which each test suite runs as its `fini`. */
Scene *scene_start(EspKeys *keys);
void scene_clean_up(void);
/* A raw IP packet, of which `captured` bytes are in the capture. */
void scene_add_cut(Scene *scene, Slice packet, size_t captured);
void scene_add(Scene *scene, Slice packet);
void scene_finish(Scene *scene);
bool scene_warns(const Scene *scene, const char *part);
void expect_message(const Scene *scene, size_t index, Slice text, uint32_t flags);
/* Exactly these messages, all whole, and no warning. */
void expect_only(const Scene *scene, const Slice *texts, size_t count);

Slice joined(const Slice *parts, size_t count);
#define JOIN(...) joined((const Slice[]){__VA_ARGS__}, COUNT_OF(((const Slice[]){__VA_ARGS__})))
Slice number(uint64_t value, size_t size);
Slice filled(char byte, size_t size);
__attribute__((format(printf, 1, 2))) Slice printed(const char *format, ...);
/* The same numbers for the same seed, on any machine. */
size_t random_below(uint64_t *seed, size_t bound);

Slice sip_request(const char *method, unsigned sequence, Slice body);
Slice sip_response(unsigned status, unsigned sequence);
Slice sdp(void);

/* `from` is PHONE or PROXY, and the packet goes to the other. */
Slice ipv4(int from, uint8_t protocol, Slice payload);
Slice fragment(int version, uint8_t protocol, uint16_t id, Slice whole, size_t offset, size_t size);
Slice udp(int from, Slice payload);
Slice udp_on(uint16_t port, Slice payload);
Slice tcp(int from, uint8_t flags, uint32_t sequence, uint32_t acknowledged, Slice payload);
/* Null encryption, with a twelve-byte integrity value. */
Slice null_esp(uint8_t protocol, Slice payload);
/* The payload with its padding and trailer. */
Slice esp_padded(uint8_t protocol, Slice payload, size_t block_size);
