/* Reads Wireshark's esp_sa and the output of `ip xfrm state`. */
#include "net/esp_keys.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text_file.h"
#include "net/limits.h"

enum { FIELD_SPI = 3, FIELD_CIPHER = 4, FIELD_KEY = 5, FIELD_COUNT = 6 };

typedef struct {
    EspKeys *keys;
    const char *name;
    size_t line;
    Error *error;
    size_t association_count;
    bool in_esp_state; /* within an `ip xfrm state` record for ESP, whose SPI is `spi` */
    uint32_t spi;
} Parser;

static bool refuse(const Parser *parser, const char *cause)
{
    return error_set(parser->error, "%s:%zu: %s", parser->name, parser->line, cause);
}

static bool has(Slice text, const char *part)
{
    return slice_find_nocase(text, slice_of(part)).data != NULL;
}

static bool is(Slice text, const char *word)
{
    return slice_equal_nocase(text, slice_of(word));
}

bool esp_read_hex(Slice text, uint8_t *bytes, size_t capacity, size_t *length)
{
    size_t digits = 0;
    text = slice_skip(text, slice_starts_nocase(text, SLICE("0x")) ? 2 : 0);
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == ' ' || text.data[i] == ':')
            continue;
        int value = ascii_hex_value(text.data[i]);
        if (value < 0 || digits / 2 == capacity)
            return false;
        bytes[digits / 2] = (uint8_t)(digits % 2 ? bytes[digits / 2] << 4 | value : value);
        digits++;
    }
    *length = digits / 2;
    return digits % 2 == 0;
}

static bool read_spi(const Parser *parser, Slice text, uint32_t *spi)
{
    Slice digits = slice_trim(slice_cut(&text, '(')); /* `ip -s` adds the decimal in brackets */
    bool hex = slice_starts_nocase(digits, SLICE("0x")) && digits.length > 2 && digits.length <= 18;
    uint64_t value = ANY_SPI;
    bool valid = hex || is(digits, "*") || slice_to_u64(digits, &value);
    for (size_t i = 2; hex && i < digits.length; i++) {
        valid &= ascii_hex_value(digits.data[i]) >= 0;
        value = value << 4 | (ascii_hex_value(digits.data[i]) & 0x0F);
    }
    *spi = (uint32_t)value;
    return (valid && value <= UINT32_MAX) ||
           refuse(parser, "the SPI is not a 32-bit number, in decimal or after 0x, and not *");
}

/* By the names of Wireshark and of Linux. */
static Cipher cipher_named(Slice name)
{
    if (name.length == 0 || has(name, "null") || has(name, "gmac") || has(name, "4543"))
        return CIPHER_NULL;
    if (has(name, "des3") || has(name, "3des") || has(name, "tripledes") || has(name, "ede3"))
        return CIPHER_3DES_CBC;
    if (!has(name, "aes") || has(name, "ccm") || has(name, "iiv"))
        return CIPHER_UNSUPPORTED;
    if (has(name, "gcm"))
        return CIPHER_AES_GCM;
    return has(name, "ctr") ? CIPHER_AES_CTR : CIPHER_AES_CBC;
}

/* Wireshark takes a key without 0x as text. People also leave the 0x off a hexadecimal one. */
static bool read_key(const Parser *parser, Slice text, EspKey *key)
{
    if (slice_starts(text, SLICE("<<")))
        return refuse(parser, "the keys are hidden; run `ip xfrm state` as root, without nokeys");
    size_t length = 0;
    bool is_hex = esp_read_hex(text, key->bytes, sizeof(key->bytes), &length);
    key->length = (uint8_t)length;
    bool marked = slice_starts_nocase(text, SLICE("0x"));
    if (!marked && (!is_hex || esp_key_misfit(key)) && text.length &&
        text.length <= sizeof(key->bytes)) {
        memcpy(key->bytes, text.data, text.length);
        key->length = (uint8_t)text.length;
    } else if (!is_hex) {
        return refuse(parser, "the key is not whole bytes in hexadecimal, or is longer than 36");
    }
    const char *lengths = esp_key_misfit(key);
    return !lengths || error_set(parser->error, "%s:%zu: %s, but this one has %u", parser->name,
                                 parser->line, lengths, key->length);
}

static bool store(Parser *parser, uint32_t spi, const EspKey *key)
{
    EspKeys *keys = parser->keys;
    const GivenKey *first = esp_keys_find(keys, spi);
    size_t count = 0;
    for (const GivenKey *known = first; known; known = known->next, count++)
        if (memcmp(&known->key, key, sizeof(*key)) == 0)
            return true;
    if (count == ESP_KEYS_PER_SPI_LIMIT || keys->count == ESP_KEY_LIMIT)
        return error_set(parser->error,
                         "%s:%zu: more keys than the limit of %d, or of %d for one SPI",
                         parser->name, parser->line, ESP_KEY_LIMIT, ESP_KEYS_PER_SPI_LIMIT);
    GivenKey *given = ARENA_NEW(&keys->arena, GivenKey, 1);
    *given = (GivenKey){.next = first, .spi = spi, .key = *key};
    if (first)
        table_remove(&keys->by_spi, (TableEntry *)&first->entry);
    table_insert(&keys->by_spi, &given->entry, KEY_OF(given->spi));
    keys->count++;
    return true;
}

static bool add_key(Parser *parser, uint32_t spi, Slice cipher, Slice text)
{
    EspKey key = {.cipher = (uint8_t)cipher_named(cipher)};
    parser->association_count++;
    if (key.cipher == CIPHER_NULL) /* it is recognised without help */
        return true;
    return (key.cipher == CIPHER_UNSUPPORTED || read_key(parser, text, &key)) &&
           store(parser, spi, &key);
}

/* Straight quotes, the curly ones of word processors, and what `ip -o` puts for a line end. */
static Slice without_quotes(Slice text)
{
    static const char *const quotes[] = {"\"",     "'",      "\\",     "\u201C",
                                         "\u201D", "\u2018", "\u2019", "\u00A0"};
    for (size_t length = SIZE_MAX; length != text.length;) {
        length = text.length;
        text = slice_trim(text);
        for (size_t i = 0; i < COUNT_OF(quotes); i++) {
            Slice quote = slice_of(quotes[i]);
            text = slice_skip(text, slice_starts(text, quote) ? quote.length : 0);
            text.length -= slice_ends(text, quote) ? quote.length : 0;
        }
    }
    return text;
}

/* A spreadsheet may have saved the row with semicolons or tabs. */
static size_t split_row(Slice line, Slice fields[FIELD_COUNT])
{
    size_t at = 0;
    while (at < line.length && !strchr(",;\t|", line.data[at]))
        at++;
    size_t count = 0;
    for (Slice rest = line; at < line.length && rest.data && count < FIELD_COUNT;) {
        fields[count] = without_quotes(slice_cut(&rest, line.data[at]));
        count += count || fields[0].length; /* empty columns may come first */
    }
    return count;
}

static bool is_row(const Slice fields[FIELD_COUNT], size_t count)
{
    return count && (is(fields[0], "IPv4") || is(fields[0], "IPv6") || is(fields[0], "Any") ||
                     is(fields[0], "*"));
}

static bool read_row(Parser *parser, const Slice fields[FIELD_COUNT], size_t count)
{
    uint32_t spi = 0;
    if (count < FIELD_COUNT)
        return refuse(parser, "expected the fields of esp_sa: protocol, source, destination, SPI, "
                              "cipher, key, integrity, key");
    return read_spi(parser, fields[FIELD_SPI], &spi) &&
           add_key(parser, spi, fields[FIELD_CIPHER], fields[FIELD_KEY]);
}

/* `ip -o` and `ip xfrm state add` put a record on one line, so it is read word by word. */
static bool read_xfrm_words(Parser *parser, Slice line)
{
    for (Slice word = slice_next_word(&line); word.length; word = slice_next_word(&line)) {
        if (is(word, "proto")) {
            Slice protocol = slice_next_word(&line);
            Slice rest = line;
            if (!is(slice_next_word(&rest), "spi"))
                continue; /* the protocol of a selector */
            parser->in_esp_state = is(protocol, "esp") || is(protocol, "50");
            if (!read_spi(parser, without_quotes(slice_next_word(&rest)), &parser->spi))
                return false;
        } else if (parser->in_esp_state && (is(word, "enc") || is(word, "aead"))) {
            Slice cipher = slice_next_word(&line);
            parser->in_esp_state = false;
            if (!add_key(parser, parser->spi, cipher, without_quotes(slice_next_word(&line))))
                return false;
        }
    }
    return true;
}

bool esp_keys_parse(EspKeys *keys, const char *name, Slice text, Error *error)
{
    Parser parser = {.keys = keys, .name = name, .error = error};
    while (text.length) {
        Slice line = slice_trim(slice_next_line(&text));
        parser.line++;
        if (slice_starts(line, SLICE("#")))
            continue;
        Slice fields[FIELD_COUNT] = {0};
        size_t count = split_row(line, fields);
        if (!(is_row(fields, count) ? read_row(&parser, fields, count)
                                    : read_xfrm_words(&parser, line)))
            return false;
    }
    return parser.association_count ||
           error_set(error,
                     "%s: no ESP key found; expected Wireshark's esp_sa file or the output "
                     "of `ip xfrm state`",
                     name);
}

const GivenKey *esp_keys_find(const EspKeys *keys, uint32_t spi)
{
    TableEntry *entry = keys ? table_find(&keys->by_spi, KEY_OF(spi)) : NULL;
    return entry ? CONTAINER_OF(entry, GivenKey, entry) : NULL;
}

EspKeys *esp_keys_load(const char *path, Error *error)
{
    Buffer text = {0};
    EspKeys *keys = memory_zeroed(1, sizeof(*keys));
    bool loaded = text_file_read(path, &text, error) &&
                  esp_keys_parse(keys, path, buffer_slice(&text), error);
    buffer_free(&text);
    if (loaded)
        return keys;
    esp_keys_free(keys);
    return NULL;
}

void esp_keys_clear(EspKeys *keys)
{
    table_free(&keys->by_spi);
    arena_free(&keys->arena);
}

void esp_keys_free(EspKeys *keys)
{
    if (keys)
        esp_keys_clear(keys);
    free(keys);
}
