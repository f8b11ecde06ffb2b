/* Reads Wireshark's esp_sa and the output of `ip xfrm state`. */
#include "net/esp_keys.h"

#include "net/limits.h"

enum { FIELD_SPI = 3, FIELD_CIPHER = 4, FIELD_KEY = 5, FIELD_COUNT = 6 };

typedef struct {
    uint32_t digits, mask;
} SpiDigits;

typedef struct {
    EspKeys *keys;
    const char *name;
    size_t line;
    size_t association_count;
    bool in_esp_state; /* within an `ip xfrm state` record for ESP, whose SPI is `spi` */
    SpiDigits spi;
} Parser;

static bool refuse(const Parser *parser, const char *cause)
{
    return bad_line(&parser->keys->bad_lines, parser->name, parser->line, "%s", cause);
}

static bool has(Slice text, const char *part)
{
    return slice_find_nocase(text, slice_of(part)).data != NULL;
}

static bool is(Slice text, const char *word)
{
    return slice_equal_nocase(text, slice_of(word));
}

static bool read_spi(const Parser *parser, Slice text, SpiDigits *spi)
{
    Slice digits = slice_trim(slice_cut(&text, '(')); /* `ip -s` adds the decimal in brackets */
    bool hex = slice_starts_nocase(digits, SLICE("0x")) && digits.length > 2 && digits.length <= 18;
    uint64_t value = ANY_SPI;
    bool valid = hex || is(digits, "*") || slice_to_u64(digits, &value);
    uint32_t wildcards = is(digits, "*") ? UINT32_MAX : 0;
    for (size_t i = 2; hex && i < digits.length; i++) {
        bool is_wild = digits.data[i] == '*';
        valid &= is_wild || ascii_hex_value(digits.data[i]) >= 0;
        value = value << 4 | (is_wild ? 0 : ascii_hex_value(digits.data[i]) & 0x0F);
        wildcards = wildcards << 4 | (is_wild ? 0x0F : 0);
    }
    *spi = (SpiDigits){(uint32_t)value, value == ANY_SPI && !wildcards ? 0 : ~wildcards};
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

/* Wireshark puts a 0 before an odd number of digits. */
static bool read_odd_key(Slice text, EspKey *key)
{
    char padded[2 * ESP_KEY_SIZE_LIMIT] = "0";
    size_t length = 0;
    if (!slice_starts_nocase(text, SLICE("0x")) || text.length > sizeof(padded) + 1)
        return false;
    memcpy(padded + 1, text.data + 2, text.length - 2);
    EspKey read = *key;
    bool is_hex =
        key_read_hex((Slice){padded, text.length - 1}, read.bytes, sizeof(read.bytes), &length);
    read.length = (uint8_t)length;
    if (!is_hex || esp_key_misfit(&read))
        return false;
    *key = read;
    return true;
}

/* Wireshark takes a key without 0x as text. People also leave the 0x off a hexadecimal one. */
static bool read_key(const Parser *parser, Slice text, EspKey *key)
{
    if (slice_starts(text, SLICE("<<")))
        return refuse(parser, "the keys are hidden; run `ip xfrm state` as root, without nokeys");
    if (read_odd_key(text, key))
        return true;
    size_t length = 0;
    bool is_hex = key_read_hex(text, key->bytes, sizeof(key->bytes), &length);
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
    return !lengths || bad_line(&parser->keys->bad_lines, parser->name, parser->line,
                                "%s, but this one has %u", lengths, key->length);
}

static bool store(Parser *parser, SpiDigits spi, const EspKey *key)
{
    EspKeys *keys = parser->keys;
    uint32_t filed = spi.mask == UINT32_MAX ? spi.digits : ANY_SPI;
    const GivenKey *first = esp_keys_find(keys, filed);
    size_t count = 0;
    for (const GivenKey *known = first; known && count < ESP_KEYS_PER_SPI_LIMIT;
         known = known->next, count++)
        if (memcmp(&known->key, key, sizeof(*key)) == 0 && known->digits == spi.digits &&
            known->mask == spi.mask)
            return true;
    if ((count == ESP_KEYS_PER_SPI_LIMIT && filed != ANY_SPI) || keys->count == ESP_KEY_LIMIT)
        return bad_line(&keys->bad_lines, parser->name, parser->line,
                        "more keys than the limit of %d, or of %d for one SPI", ESP_KEY_LIMIT,
                        ESP_KEYS_PER_SPI_LIMIT);
    GivenKey *given = ARENA_NEW(&keys->arena, GivenKey, 1);
    *given = (GivenKey){
        .next = first, .spi = filed, .digits = spi.digits, .mask = spi.mask, .key = *key};
    if (first)
        table_remove(&keys->by_spi, (TableEntry *)&first->entry);
    table_insert(&keys->by_spi, &given->entry, KEY_OF(given->spi));
    keys->count++;
    return true;
}

static void add_key(Parser *parser, SpiDigits spi, Slice cipher, Slice text)
{
    EspKey key = {.cipher = (uint8_t)cipher_named(cipher)};
    if (key.cipher == CIPHER_NULL || /* it is recognised without help */
        ((key.cipher == CIPHER_UNSUPPORTED || read_key(parser, text, &key)) &&
         store(parser, spi, &key)))
        parser->association_count++;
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

static void read_row(Parser *parser, const Slice fields[FIELD_COUNT], size_t count)
{
    SpiDigits spi = {0};
    if (count < FIELD_COUNT)
        refuse(parser, "expected the fields of esp_sa: protocol, source, destination, SPI, "
                       "cipher, key, integrity, key");
    else if (read_spi(parser, fields[FIELD_SPI], &spi))
        add_key(parser, spi, fields[FIELD_CIPHER], fields[FIELD_KEY]);
}

/* `ip -o` and `ip xfrm state add` put a record on one line, so it is read word by word. */
static void read_xfrm_words(Parser *parser, Slice line)
{
    for (Slice word = slice_next_word(&line); word.length; word = slice_next_word(&line)) {
        if (is(word, "proto")) {
            Slice protocol = slice_next_word(&line);
            Slice rest = line;
            if (!is(slice_next_word(&rest), "spi"))
                continue; /* the protocol of a selector */
            parser->in_esp_state =
                (is(protocol, "esp") || is(protocol, "50")) &&
                read_spi(parser, without_quotes(slice_next_word(&rest)), &parser->spi);
        } else if (parser->in_esp_state && (is(word, "enc") || is(word, "aead"))) {
            Slice cipher = slice_next_word(&line);
            parser->in_esp_state = false;
            add_key(parser, parser->spi, cipher, without_quotes(slice_next_word(&line)));
        }
    }
}

bool esp_keys_parse(EspKeys *keys, const char *name, Slice text, Error *error)
{
    Parser parser = {.keys = keys, .name = name};
    while (text.length) {
        Slice line = slice_trim(slice_next_line(&text));
        parser.line++;
        if (slice_starts(line, SLICE("#")))
            continue;
        Slice fields[FIELD_COUNT] = {0};
        size_t count = split_row(line, fields);
        if (is_row(fields, count))
            read_row(&parser, fields, count);
        else
            read_xfrm_words(&parser, line);
    }
    return parser.association_count ||
           bad_lines_refuse(&keys->bad_lines, name,
                            "no ESP key found; expected Wireshark's esp_sa file or the output of "
                            "`ip xfrm state`",
                            error);
}

const GivenKey *esp_keys_find(const EspKeys *keys, uint32_t spi)
{
    TableEntry *entry = keys ? table_find(&keys->by_spi, KEY_OF(spi)) : NULL;
    return entry ? CONTAINER_OF(entry, GivenKey, entry) : NULL;
}

void esp_keys_clear(EspKeys *keys)
{
    table_free(&keys->by_spi);
    buffer_free(&keys->bad_lines.first);
    arena_free(&keys->arena);
}
