#include <openssl/evp.h>

#include "net/limits.h"
#include "scene.h"

TestSuite(esp, .fini = scene_clean_up);

#define CK "\x20\x21\x22\x23\x24\x25\x26\x27\x28\x29\x2A\x2B\x2C\x2D\x2E\x2F"
#define CK_HEX "202122232425262728292a2b2c2d2e2f"
#define IK_HEX "101112131415161718191a1b1c1d1e1f"

typedef struct {
    const char *name, *wireshark_name;
    const char *key, *key_hex; /* as TS 33.203 derives it from the CK and IK above */
    size_t iv_size, block_size;
} Suite;

static const Suite suites[] = {
    {"AES-128-CBC", "AES-CBC [RFC3602]", CK, CK_HEX, 16, 16},
    {"DES-EDE3-CBC", "TripleDES-CBC [RFC2451]", CK CK, CK_HEX "2021222324252627", 8, 8},
    {"AES-128-GCM", "AES-GCM with 16 octet ICV [RFC4106]", CK "\x1F\xBF\x69\xCD", CK_HEX "1fbf69cd",
     8, 4},
};

static Slice encrypted(const Suite *suite, uint32_t spi, uint8_t protocol, Slice payload)
{
    bool is_gcm = suite->block_size == 4;
    Slice iv = filled('\x5A', suite->iv_size);
    Slice nonce = is_gcm ? JOIN((Slice){suite->key + 16, 4}, iv) : iv;
    Slice text = esp_padded(protocol, payload, suite->block_size);
    EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
    int length = 0;
    cr_assert(EVP_EncryptInit(context, EVP_get_cipherbyname(suite->name),
                              (const uint8_t *)suite->key, (const uint8_t *)nonce.data));
    cr_assert(EVP_EncryptUpdate(context, (uint8_t *)text.data, &length, (const uint8_t *)text.data,
                                (int)text.length));
    EVP_CIPHER_CTX_free(context);
    return JOIN(number(spi, 4), number(1, 4), iv, text, filled('\xAA', is_gcm ? 16 : 12));
}

static void add_key(EspKeys *keys, const char *cipher, const char *hex)
{
    Error error;
    cr_assert(
        esp_keys_parse(
            keys, "keys",
            printed("\"IPv4\",\"*\",\"*\",\"0x1001\",\"%s\",\"0x%s\",\"NULL\",\"\"", cipher, hex),
            &error),
        "%s", error.text);
}

static Slice challenge(const char *ck)
{
    Slice text = printed("SIP/2.0 401 Unauthorized\r\nWWW-Authenticate: Digest nonce=\"ck\",\r\n "
                         "CK = \"%s\",ik=\"" IK_HEX "\"\r\n\r\n",
                         ck);
    return ipv4(PROXY, UDP, udp(PROXY, text));
}

Test(esp, with_null_encryption_is_read_with_any_integrity_value)
{
    Slice text = sip_request("INVITE", 1, sdp());
    static const size_t sizes[][2] = {{0, 12}, {0, 16}, {0, 24}, {0, 32}, {8, 16} /* GMAC */};
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
        Slice padded = i % 2 ? esp_padded(TCP, tcp(PHONE, ACK, 1, 1, text), 4)
                             : esp_padded(UDP, udp(PHONE, text), 4);
        Scene *scene = scene_start(NULL);
        scene_add(scene, ipv4(PHONE, ESP,
                              JOIN(number(0x1001, 4), number(1, 4), number(1, sizes[i / 2][0]),
                                   padded, filled('\xAA', sizes[i / 2][1]))));
        scene_finish(scene);
        expect_only(scene, &text, 1);
        cr_assert_eq(scene->messages[0].flags, WIRE_IN_ESP);
    }
}

Test(esp, is_decrypted_in_transport_mode_and_in_a_tunnel_on_port_4500)
{
    Slice text = sip_request("INVITE", 1, sdp());
    for (const Suite *suite = suites; suite < suites + COUNT_OF(suites); suite++) {
        EspKeys keys = {0};
        add_key(&keys, suite->wireshark_name, suite->key_hex);
        Slice inner = ipv4(PHONE, ESP, null_esp(UDP, udp(PHONE, text)));
        Scene *scene = scene_start(&keys);
        scene_add(scene, ipv4(PHONE, ESP, encrypted(suite, 0x1001, UDP, udp(PHONE, text))));
        scene_add(scene, ipv4(PROXY, UDP, udp_on(4500, encrypted(suite, 0x1001, 4, inner))));
        scene_add(scene, ipv4(PROXY, UDP, udp_on(4500, JOIN(number(0, 4), filled(1, 80)))));
        scene_add(scene, ipv4(PROXY, UDP, udp_on(4500, SLICE("\xFF"))));
        scene_add(scene, ipv4(PHONE, ESP, encrypted(suite, 0x1001, 59, filled(3, 40))));
        scene_finish(scene);
        expect_only(scene, (Slice[]){text, text}, 2);
        expect_message(scene, 0, text, WIRE_IN_ESP);
        expect_message(scene, 1, text, WIRE_IN_ESP | WIRE_IN_ESP_TUNNEL);
        esp_keys_clear(&keys);
    }
}

Test(esp, takes_its_keys_from_a_401_and_remembers_them_for_the_other_spis)
{
    Slice text = sip_request("REGISTER", 2, NO_SLICE);
    for (const Suite *suite = suites; suite < suites + COUNT_OF(suites); suite++) {
        Scene *scene = scene_start(NULL);
        scene_add(scene, challenge(CK_HEX));
        scene_add(scene, challenge(IK_HEX));
        scene_add(scene, ipv4(PHONE, ESP, encrypted(suite, 0x1001, UDP, udp(PHONE, text))));
        for (unsigned other = 0; other < 2 * CHALLENGE_KEY_LIMIT; other++)
            scene_add(scene, challenge(printed("%032u", other).data));
        scene_add(scene, ipv4(PROXY, ESP, encrypted(suite, 0x2002, UDP, udp(PROXY, text))));
        scene_finish(scene);
        expect_message(scene, 2, text, WIRE_IN_ESP);
        expect_message(scene, 3 + 2 * CHALLENGE_KEY_LIMIT, text, WIRE_IN_ESP);
    }
}

Test(esp, without_a_fitting_key_names_the_spis_and_never_the_key)
{
    EspKeys keys = {0};
    add_key(&keys, "AES-CBC [RFC3602]", IK_HEX);
    Scene *scene = scene_start(&keys);
    for (unsigned i = 0; i < 3000; i++)
        scene_add(scene, ipv4(PHONE, ESP,
                              encrypted(&suites[0], 0x1001 + i % 3, UDP,
                                        udp(PHONE, JOIN(number(i, 4), sdp())))));
    scene_finish(scene);
    cr_assert_eq(scene->message_count, 0);
    cr_assert(scene_warns(scene, "(SPI 0x00001001): the key given for it does not fit"));
    cr_assert(scene_warns(scene, "(SPI 0x00001002, 0x00001003): encrypted, and no key is known"));
    cr_assert_not(scene_warns(scene, "101112"));
    cr_assert_eq(scene->events[0].kind, EVENT_ENCRYPTED);
    esp_keys_clear(&keys);
}

Test(esp, cut_anywhere_gives_the_start_of_its_message_and_nothing_else)
{
    Slice text = sip_request("INVITE", 1, sdp());
    EspKeys keys = {0};
    add_key(&keys, suites[0].wireshark_name, CK_HEX);
    const Slice packets[] = {null_esp(UDP, udp(PHONE, text)),
                             null_esp(TCP, tcp(PHONE, ACK, 1, 1, text)),
                             encrypted(&suites[0], 0x1001, TCP, tcp(PHONE, ACK, 1, 1, text)),
                             encrypted(&suites[0], 0x1001, 4, ipv4(PHONE, UDP, udp(PHONE, text)))};
    for (size_t i = 0; i < 2 * COUNT_OF(packets); i++) {
        for (size_t kept = 128; kept < packets[i / 2].length; kept += i % 2 ? 8 : 1) {
            Scene *scene = scene_start(&keys);
            if (i % 2)
                scene_add(scene, fragment(4, ESP, 1, packets[i / 2], 0, kept));
            else
                scene_add_cut(scene, ipv4(PHONE, ESP, packets[i / 2]), 20 + kept);
            scene_finish(scene);
            const WireMessage *message = &scene->messages[0];
            cr_assert(scene->message_count == 1 && slice_starts(text, message->text), "%zu at %zu",
                      i, kept);
            cr_assert_eq(message->text.length < text.length, (message->flags & WIRE_CUT) != 0);
            cr_assert(!(message->flags & WIRE_CUT) ||
                      scene_warns(scene, i % 2 ? "fragment" : "snap length"));
        }
    }
    esp_keys_clear(&keys);
}

Test(esp, takes_keys_that_the_capture_file_carries)
{
    Slice text = sip_response(200, 1);
    Scene *scene = scene_start(NULL);
    Record keys = {.kind = RECORD_ESP_KEYS,
                   .input = scene->input,
                   .keys = SLICE("\"IPv4\",\"*\",\"*\",\"*\",\"AES-CBC [RFC3602]\",\"0x" CK_HEX
                                 "\",\"NULL\",\"\"\n")};
    decoder_add(&scene->decoder, &keys);
    scene_add(scene, ipv4(PHONE, ESP, encrypted(&suites[0], 0x1001, UDP, udp(PHONE, text))));
    scene_finish(scene);
    expect_only(scene, &text, 1);
}

static void expect_key(const EspKeys *keys, uint32_t spi, Cipher cipher, size_t length)
{
    const GivenKey *given = esp_keys_find(keys, spi);
    cr_assert(given, "no key for %#x", spi);
    cr_assert(given->key.cipher == cipher && given->key.length == length);
    cr_assert_arr_eq(given->key.bytes, "\0\1\2\3\4\5\6\7\10\11\12\13\14\15\16\17", 16);
}

Test(esp, key_files_are_read_in_both_formats)
{
    Error error;
    GivenKeys given = {0};
    cr_assert(given_keys_load(&given, SOURCE_ROOT "/testdata/seeds/keys/esp_sa", NULL, &error));
    const EspKeys *keys = given.esp;
    expect_key(keys, 0x1001, CIPHER_AES_CBC, 16);
    expect_key(keys, 4098, CIPHER_3DES_CBC, 24);
    expect_key(keys, ANY_SPI, CIPHER_AES_GCM, 20);
    given_keys_free(&given);
    cr_assert(given_keys_load(&given, SOURCE_ROOT "/testdata/seeds/keys/xfrm", NULL, &error));
    keys = given.esp;
    expect_key(keys, 0x1001, CIPHER_AES_CBC, 16);
    expect_key(keys, 0x1002, CIPHER_AES_GCM, 20);
    cr_assert_null(esp_keys_find(keys, 0x1003));
    given_keys_free(&given);
}

Test(esp, faults_in_key_files_name_the_line_and_the_cause)
{
    static const char *const cases[][2] = {
        {"\nIPv4,*,*,1,AES-CBC,0x" CK_HEX "ff",
         "keys:2: an AES-CBC key has 16, 24 or 32 bytes, but this one has 17"},
        {"IPv4,*,*,1,AES-CBC,0x" CK_HEX "f", "keys:1: the key is not whole bytes"},
        {"IPv4,*,*,0x1g,AES-CBC,0x" CK_HEX, "keys:1: the SPI is not"},
        {"IPv4,*,*,1,AES-CBC", "keys:1: expected the fields of esp_sa"},
        {"proto esp spi 0x1\n enc cbc(aes) <<Keys hidden>>", "keys:2: the keys are hidden"},
        {"ck=" CK_HEX, "keys: no ESP key found"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        EspKeys keys = {0};
        Error error;
        cr_assert_not(esp_keys_parse(&keys, "keys", slice_of(cases[i][0]), &error));
        cr_assert(strstr(error.text, cases[i][1]) && !strstr(error.text, "202122"), "%s",
                  error.text);
        esp_keys_clear(&keys);
    }
}
