#include "scene.h"

#include "run/claimants.h"

/* The tests of these ask for them by name. */
#define DETAILS (uint32_t)(WIRE_FRAGMENTED | WIRE_AFTER_GAP | WIRE_ESP_ENCRYPTED)

static Arena arena;
static Scene *current;

static void take_message(void *context, const WireMessage *message)
{
    Scene *scene = context;
    if (scene->message_count < SCENE_CAPACITY) {
        scene->messages[scene->message_count] = *message;
        scene->messages[scene->message_count].text = JOIN(message->text);
    }
    scene->message_count++;
}

static void take_event(void *context, const WireEvent *event)
{
    Scene *scene = context;
    if (scene->event_count < SCENE_CAPACITY)
        scene->events[scene->event_count] = *event;
    scene->event_count++;
}

static void take_rtp(void *context, const WireMessage *datagram)
{
    (void)datagram;
    ((Scene *)context)->rtp_count++;
}

Scene *scene_start(EspKeys *keys)
{
    if (current)
        input_free(current->input);
    current = ARENA_NEW(&arena, Scene, 1);
    current->sink = (TraceSink){current, take_message, take_event, take_rtp, NULL, NULL};
    current->input = input_new("scene");
    current->input->format = "pcap";
    current->time = 1000 * SECOND;
    decoder_start(&current->decoder, &trace_claimants, &(GivenKeys){.esp = keys}, &current->sink);
    return current;
}

void scene_clean_up(void)
{
    if (current)
        input_free(current->input);
    current = NULL;
    arena_free(&arena);
}

void scene_add_cut(Scene *scene, Slice packet, size_t captured)
{
    Record record = {.kind = RECORD_PACKET,
                     .input = scene->input,
                     .packet = {.data = (const uint8_t *)packet.data,
                                .length = (uint32_t)slice_take(packet, captured).length,
                                .original_length = (uint32_t)packet.length,
                                .link_type = LINK_RAW,
                                .frame = ++scene->input->packets,
                                .time = scene->time}};
    scene->time += MILLISECOND;
    decoder_add(&scene->decoder, &record);
}

void scene_add(Scene *scene, Slice packet)
{
    scene_add_cut(scene, packet, packet.length);
}

void scene_finish(Scene *scene)
{
    decoder_finish(&scene->decoder, &scene->input, 1);
    input_finish(scene->input);
}

bool scene_warns(const Scene *scene, const char *part)
{
    for (size_t i = 0; i < scene->input->warning_count; i++)
        if (strstr(scene->input->warnings[i], part))
            return true;
    return false;
}

void expect_message(const Scene *scene, size_t index, Slice text, uint32_t flags)
{
    cr_assert(index < scene->message_count, "no message %zu", index);
    const WireMessage *message = &scene->messages[index];
    cr_assert(slice_equal(message->text, text), "message %zu is\n%.*s\nand not\n%.*s", index,
              SLICE_ARGS(message->text), SLICE_ARGS(text));
    cr_assert((message->flags & ~DETAILS) == (flags & ~DETAILS), "message %zu has the flags %#x",
              index, message->flags);
}

void expect_only(const Scene *scene, const Slice *texts, size_t count)
{
    cr_assert(scene->input->warning_count == 0, "%s", scene->input->warnings[0]);
    cr_assert(scene->message_count == count, "%zu messages", scene->message_count);
    for (size_t i = 0; i < count; i++)
        expect_message(scene, i, texts[i], scene->messages[i].flags & ~(uint32_t)WIRE_CUT);
}

Slice joined(const Slice *parts, size_t count)
{
    Buffer all = {0};
    for (size_t i = 0; i < count; i++)
        buffer_add(&all, parts[i]);
    Slice copy = {arena_string(&arena, buffer_slice(&all)), all.length};
    buffer_free(&all);
    return copy;
}

Slice filled(char byte, size_t size)
{
    return (Slice){memset(arena_alloc(&arena, size + 1), byte, size), size};
}

Slice number(uint64_t value, size_t size)
{
    char *bytes = arena_alloc(&arena, size);
    for (size_t i = size; i--; value >>= 8)
        bytes[i] = (char)value;
    return (Slice){bytes, size};
}

Slice printed(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(&arena, format, arguments);
    va_end(arguments);
    return slice_of(text);
}

size_t random_below(uint64_t *seed, size_t bound)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*seed >> 33) % bound;
}

static Slice common_headers(const char *method, unsigned sequence)
{
    return printed("Via: SIP/2.0/TCP 192.0.2.10:6100;branch=z9hG4bK%u\r\n"
                   "From: <sip:alice@ims.example>;tag=1\r\nTo: <sip:bob@ims.example>\r\n"
                   "Call-ID: scene@ims.example\r\nCSeq: %u %s\r\nUser-Agent: an example phone\r\n",
                   sequence, sequence, method);
}

Slice sip_request(const char *method, unsigned sequence, Slice body)
{
    return JOIN(printed("%s sip:bob@ims.example SIP/2.0\r\n", method),
                common_headers(method, sequence),
                body.length ? SLICE("Content-Type: application/sdp\r\n") : NO_SLICE,
                printed("Content-Length: %zu\r\n\r\n", body.length), body);
}

Slice sip_response(unsigned status, unsigned sequence)
{
    return JOIN(printed("SIP/2.0 %u Reason\r\n", status), common_headers("INVITE", sequence),
                SLICE("Content-Length: 0\r\n\r\n"));
}

Slice sdp(void)
{
    return SLICE("v=0\r\no=- 1 1 IN IP4 192.0.2.10\r\ns=-\r\nc=IN IP4 192.0.2.10\r\nt=0 0\r\n"
                 "m=audio 50000 RTP/AVP 96\r\na=rtpmap:96 EVS/16000\r\na=ptime:20\r\n");
}

static Slice ipv4_placed(int from, uint8_t protocol, uint32_t id_and_place, Slice payload)
{
    return JOIN(number(0x4500, 2), number(20 + payload.length, 2), number(id_and_place, 4),
                number(64, 1), number(protocol, 1), number(0, 2),
                number(0xC0000200U + (unsigned)from, 4),
                number(0xC0000200U + (unsigned)(PHONE + PROXY - from), 4), payload);
}

Slice ipv4(int from, uint8_t protocol, Slice payload)
{
    return ipv4_placed(from, protocol, 0, payload);
}

Slice fragment(int version, uint8_t protocol, uint16_t id, Slice whole, size_t offset, size_t size)
{
    Slice part = slice_take(slice_skip(whole, offset), size);
    bool more = offset + part.length < whole.length;
    if (version == 4)
        return ipv4_placed(PHONE, protocol,
                           (uint32_t)id << 16 | (more ? 0x2000U : 0) | (uint32_t)offset / 8, part);
    return JOIN(number(0x60000000, 4), number(8 + part.length, 2), number(44, 1), number(64, 1),
                number(0x20010DB8, 4), number(PHONE, 12), number(0x20010DB8, 4), number(PROXY, 12),
                number(protocol, 1), number(0, 1), number(offset | more, 2), number(id, 4), part);
}

static Slice ports(int from)
{
    return from == PHONE ? JOIN(number(PHONE_PORT, 2), number(PROXY_PORT, 2))
                         : JOIN(number(PROXY_PORT, 2), number(PHONE_PORT, 2));
}

Slice udp(int from, Slice payload)
{
    return JOIN(ports(from), number(8 + payload.length, 2), number(0, 2), payload);
}

Slice udp_on(uint16_t port, Slice payload)
{
    return JOIN(number(port, 2), number(port, 2), slice_skip(udp(PHONE, payload), 4));
}

Slice tcp(int from, uint8_t flags, uint32_t sequence, uint32_t acknowledged, Slice payload)
{
    return JOIN(ports(from), number(sequence, 4), number(acknowledged, 4), number(0x50, 1),
                number(flags, 1), number(0xFFFF, 2), number(0, 4), payload);
}

Slice esp_padded(uint8_t protocol, Slice payload, size_t block_size)
{
    size_t padding = (block_size - (payload.length + 2) % block_size) % block_size;
    return JOIN(payload, slice_take(SLICE("\1\2\3\4\5\6\7\10\11\12\13\14\15\16\17"), padding),
                number(padding, 1), number(protocol, 1));
}

Slice null_esp(uint8_t protocol, Slice payload)
{
    return JOIN(number(0x1001, 4), number(1, 4), esp_padded(protocol, payload, 4),
                filled('\xAA', 12));
}
