/* Properties over many seeded ways to cut the same messages into segments and fragments. */
#include "scene.h"

TestSuite(cuttings, .fini = scene_clean_up);

enum { MESSAGE_COUNT = 5, PACKET_CAPACITY = 4096, SEED_COUNT = 400 };

typedef struct {
    uint64_t seed;
    int version;
    bool in_esp, with_copies;
    size_t largest_fragment;
    uint16_t id;
    Slice texts[MESSAGE_COUNT];
    Slice packets[PACKET_CAPACITY];
    size_t count;
} Cutting;

static size_t below(Cutting *cutting, size_t bound)
{
    return random_below(&cutting->seed, bound);
}

static void keep(Cutting *cutting, Slice packet)
{
    cr_assert(cutting->count + 2 < PACKET_CAPACITY);
    cutting->packets[cutting->count++] = packet;
    if (cutting->with_copies && below(cutting, 4) == 0)
        cutting->packets[cutting->count++] = packet;
}

static void shuffle(Cutting *cutting, size_t from, size_t reach)
{
    for (size_t i = from; i < cutting->count; i++) {
        size_t other = i + below(cutting, smaller(reach, cutting->count - i));
        Slice packet = cutting->packets[i];
        cutting->packets[i] = cutting->packets[other];
        cutting->packets[other] = packet;
    }
}

static void carry(Cutting *cutting, uint8_t protocol, Slice payload)
{
    Slice whole = cutting->in_esp ? null_esp(protocol, payload) : payload;
    size_t first = cutting->count;
    cutting->id++;
    for (size_t at = 0, size = 0; at < whole.length; at += size) {
        size = 8 * (1 + below(cutting, cutting->largest_fragment / 8));
        keep(cutting, fragment(cutting->version, cutting->in_esp ? ESP : protocol, cutting->id,
                               whole, at, size));
    }
    shuffle(cutting, first, PACKET_CAPACITY);
}

static void start(Cutting *cutting, uint64_t seed, bool with_copies)
{
    *cutting = (Cutting){.seed = seed,
                         .with_copies = with_copies,
                         .texts = {sip_request("INVITE", 1, sdp()), sip_response(183, 1),
                                   sip_request("PRACK", 2, NO_SLICE),
                                   sip_request("MESSAGE", 3, SLICE("\0\1\r\n\r\n\xFF")),
                                   sip_request("UPDATE", 4, sdp())}};
    cutting->version = below(cutting, 2) ? 4 : 6;
    cutting->in_esp = below(cutting, 2);
    cutting->largest_fragment = (size_t)32 << below(cutting, 8);
}

static void cut_stream(Cutting *cutting, bool with_syn)
{
    Slice stream = NO_SLICE;
    for (size_t i = 0; i < MESSAGE_COUNT; i++)
        stream = JOIN(stream, below(cutting, 3) ? NO_SLICE : SLICE("\r\n\r\n"), cutting->texts[i]);
    uint32_t first = (uint32_t)-below(cutting, 3000); /* the numbers often wrap */
    if (with_syn)
        carry(cutting, TCP, tcp(PHONE, SYN, first - 1, 0, NO_SLICE));
    size_t largest = (size_t)8 << below(cutting, 8);
    for (size_t at = 0, size = 0; at < stream.length; at += size) {
        size = 1 + below(cutting, largest);
        size_t overlap = cutting->with_copies && below(cutting, 4) == 0
                             ? below(cutting, smaller(at, 50) + 1)
                             : 0;
        Slice part = slice_take(slice_skip(stream, at - overlap), overlap + size);
        carry(cutting, TCP, tcp(PHONE, ACK, first + (uint32_t)(at - overlap), 0, part));
    }
}

static Scene *play(const Cutting *cutting, size_t left_out)
{
    Scene *scene = scene_start(NULL);
    for (size_t i = 0; i < cutting->count; i++)
        if (i != left_out)
            scene_add(scene, cutting->packets[i]);
    scene_finish(scene);
    return scene;
}

Test(cuttings, of_datagrams_give_the_same_messages)
{
    static Cutting cutting;
    for (uint64_t seed = 0; seed < SEED_COUNT; seed++, scene_clean_up()) {
        start(&cutting, seed, false);
        for (size_t i = 0; i < MESSAGE_COUNT; i++)
            carry(&cutting, UDP, udp(PHONE, cutting.texts[i]));
        expect_only(play(&cutting, SIZE_MAX), cutting.texts, MESSAGE_COUNT);
    }
}

Test(cuttings, of_a_stream_give_the_same_messages)
{
    static Cutting cutting;
    for (uint64_t seed = 0; seed < SEED_COUNT; seed++, scene_clean_up()) {
        start(&cutting, seed, true);
        cut_stream(&cutting, seed % 2);
        shuffle(&cutting, 0, 1 + seed % 7);
        expect_only(play(&cutting, SIZE_MAX), cutting.texts, MESSAGE_COUNT);
    }
}

static bool is_sound(const Cutting *cutting, const WireMessage *message)
{
    for (size_t i = 0; i < MESSAGE_COUNT; i++)
        if (message->flags & WIRE_CUT ? slice_starts(cutting->texts[i], message->text)
                                      : slice_equal(cutting->texts[i], message->text))
            return true;
    return false;
}

Test(cuttings, that_lose_a_packet_give_whole_messages_or_marked_starts_of_them)
{
    static Cutting cutting;
    for (uint64_t seed = 0; seed < SEED_COUNT; seed++, scene_clean_up()) {
        start(&cutting, seed, false);
        cut_stream(&cutting, true);
        for (int round = 0; round < 8; round++) {
            Scene *scene = play(&cutting, below(&cutting, cutting.count));
            for (size_t i = 0; i < scene->message_count; i++) {
                const WireMessage *message = &scene->messages[i];
                cr_assert(is_sound(&cutting, message), "seed %d: %.*s", (int)seed,
                          SLICE_ARGS(message->text));
                cr_assert(!(message->flags & WIRE_CUT) || scene->input->warning_count);
            }
        }
    }
}
