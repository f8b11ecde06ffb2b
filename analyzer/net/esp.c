/* Finds the key that opens an ESP packet, and counts the packets that none does. */
#include "net/esp.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "net/esp_payload.h"
#include "net/layers.h"
#include "net/limits.h"

enum { ESP_HEADER_SIZE = 8, GMAC_IV_SIZE = 8, FIRST_PACKETS = 16 };
enum { PAIR_KEY_COUNT = 4, PAIR_SPI_COUNT = 8 };

/* Two hosts with encrypted traffic. The four associations of a registration share one key, which
 * is found by trial for the first and remembered here for the others, hours later. */
typedef struct {
    TableEntry entry;
    ListLink link;
    Address hosts[2];
    EspKey keys[PAIR_KEY_COUNT];
    size_t key_count;
    /* The challenges before this one have been tried on these SPIs, in vain. */
    uint64_t challenges_tried;
    uint32_t tried_spis[PAIR_SPI_COUNT];
    size_t tried_count;
    int64_t next_event[2];
} Pair;

typedef struct {
    Esp *esp;
    uint32_t spi;
    EspAssociation *association;
    bool is_encrypted;
    bool is_new; /* one of the first packets of its association */
    Bytes sealed;
    EspSearch search;
    Buffer plain;
    EspPayload payload;
    SealedReason reason;
} Attempt;

static bool try_null(Attempt *attempt)
{
    attempt->is_encrypted = false;
    return esp_find_payload(attempt->sealed, attempt->search, &attempt->payload) ||
           esp_find_payload(bytes_skip(attempt->sealed, GMAC_IV_SIZE), attempt->search,
                            &attempt->payload);
}

static bool try_key(Attempt *attempt, const EspKey *key)
{
    Bytes plain;
    attempt->is_encrypted = true;
    return esp_decrypt(&attempt->esp->decrypter, key, attempt->sealed, &attempt->plain, &plain) &&
           esp_find_payload(plain, attempt->search, &attempt->payload);
}

static bool try_given(Attempt *attempt, const EspKeys *keys, uint32_t spi)
{
    EspAssociation *association = attempt->association;
    size_t count = 0;
    for (const GivenKey *given = esp_keys_find(keys, spi); given; given = given->next) {
        /* A file may hold thousands of keys for any SPI, too many to try on every packet. */
        if (++count > ESP_KEYS_PER_SPI_LIMIT &&
            (attempt->search.lenient || association->searches > WILDCARD_SEARCHES ||
             attempt->esp->wildcard_trials++ >= WILDCARD_TRIAL_LIMIT))
            break;
        if ((attempt->spi & given->mask) != given->digits)
            continue;
        if (try_key(attempt, &given->key)) {
            association->key = given;
            association->searches = 0;
            return true;
        }
        attempt->reason =
            given->key.cipher == CIPHER_UNSUPPORTED ? SEALED_UNSUPPORTED : SEALED_WRONG_KEY;
    }
    return false;
}

static bool try_all_given(Attempt *attempt)
{
    const Esp *esp = attempt->esp;
    if (attempt->association->key && try_key(attempt, &attempt->association->key->key))
        return true;
    attempt->association->searches += !attempt->search.lenient;
    return try_given(attempt, esp->given, attempt->spi) ||
           try_given(attempt, esp->given, ANY_SPI) ||
           try_given(attempt, &esp->embedded, attempt->spi) ||
           try_given(attempt, &esp->embedded, ANY_SPI);
}

static bool try_remembered(Attempt *attempt, const Pair *pair)
{
    for (size_t age = 1; age <= smaller(pair->key_count, PAIR_KEY_COUNT); age++)
        if (try_key(attempt, &pair->keys[(pair->key_count - age) % PAIR_KEY_COUNT]))
            return true;
    return false;
}

static bool was_tried(const Pair *pair, uint32_t spi)
{
    for (size_t i = 0; i < smaller(pair->tried_count, PAIR_SPI_COUNT); i++)
        if (pair->tried_spis[i] == spi)
            return true;
    return false;
}

/* A challenge brings new associations, so those may still be tried when others no longer are. */
static bool may_try_another(const Attempt *attempt)
{
    Esp *esp = attempt->esp;
    uint64_t earned = attempt->is_new ? esp->challenges.count * TRIALS_PER_CHALLENGE : 0;
    bool may = esp->trials < TRIAL_ALLOWANCE + earned;
    esp->trials += may;
    return may;
}

static bool try_challenges(Attempt *attempt, Pair *pair)
{
    AkaKeys *challenges = &attempt->esp->challenges;
    bool tried = was_tried(pair, attempt->spi);
    uint64_t oldest = tried ? pair->challenges_tried : 0;
    const EspKey *keys = NULL;
    for (uint64_t number = challenges->count; number-- > oldest &&
                                              (keys = aka_keys_get(challenges, number)) &&
                                              may_try_another(attempt);) {
        for (size_t i = 0; i < AKA_CANDIDATE_COUNT; i++) {
            if (try_key(attempt, &keys[i])) {
                pair->keys[pair->key_count++ % PAIR_KEY_COUNT] = keys[i];
                return true;
            }
        }
    }
    /* The other SPIs have not met the newer challenges. */
    if (pair->challenges_tried != challenges->count) {
        pair->tried_count = 0;
        tried = false;
    }
    if (!tried)
        pair->tried_spis[pair->tried_count++ % PAIR_SPI_COUNT] = attempt->spi;
    pair->challenges_tried = challenges->count;
    return false;
}

static void forget_oldest(Esp *esp)
{
    Pair *pair = CONTAINER_OF(esp->pairs_by_use.first, Pair, link);
    list_remove(&esp->pairs_by_use, &pair->link);
    table_remove(&esp->pairs, &pair->entry);
    free(pair);
}

static Pair *pair_of(Esp *esp, const Route *route)
{
    size_t index = memcmp(&route->source.address, &route->destination.address, sizeof(Address)) > 0;
    Address hosts[2];
    hosts[index] = route->source.address;
    hosts[!index] = route->destination.address;
    TableEntry *entry = table_find(&esp->pairs, KEY_OF(hosts));
    if (entry) {
        list_move_to_end(&esp->pairs_by_use, &CONTAINER_OF(entry, Pair, entry)->link);
        return CONTAINER_OF(entry, Pair, entry);
    }
    if (esp->pairs.count == ESP_PAIR_LIMIT)
        forget_oldest(esp);
    Pair *pair = memory_zeroed(1, sizeof(*pair));
    memcpy(pair->hosts, hosts, sizeof(hosts));
    table_insert(&esp->pairs, &pair->entry, KEY_OF(pair->hosts));
    list_append(&esp->pairs_by_use, &pair->link);
    return pair;
}

static void note_sealed(Decoder *decoder, const Route *route, Pair *pair, const Attempt *attempt)
{
    bool too_short = attempt->search.is_cut && attempt->sealed.length < 64;
    Sealed *sealed = &decoder->esp.sealed[too_short ? SEALED_CUT : attempt->reason];
    hints_of(decoder, route->stamp.input)->esp++;
    if (sealed->packets++ == 0)
        sealed->first = route->stamp;
    size_t i = 0;
    while (i < sealed->spi_count && sealed->spis[i] != attempt->spi)
        i++;
    if (i == NAMED_SPI_LIMIT)
        sealed->more_spis = true;
    else if (i == sealed->spi_count)
        sealed->spis[sealed->spi_count++] = attempt->spi;
    /* A tunnel may carry speech, so not every packet is an event. */
    int64_t *next = &pair->next_event[address_equal(&route->source.address, &pair->hosts[0])];
    if (decoder->clock >= *next) {
        *next = decoder->clock + 100 * MILLISECOND;
        outbox_event(&decoder->outbox, route, EVENT_ENCRYPTED, "ESP");
    }
}

static bool open_packet(Decoder *decoder, const Route *route, Attempt *attempt)
{
    if (try_all_given(attempt) || try_null(attempt))
        return true;
    Pair *pair = pair_of(attempt->esp, route);
    if (try_remembered(attempt, pair) || try_challenges(attempt, pair))
        return true;
    attempt->search.lenient = true;
    if (try_all_given(attempt) || try_remembered(attempt, pair) || try_null(attempt))
        return true;
    note_sealed(decoder, route, pair, attempt);
    return false;
}

void esp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < ESP_HEADER_SIZE || !route_descend(route))
        return;
    Esp *esp = &decoder->esp;
    if (esp->given && !esp->associations.by_use.first)
        bad_lines_warn(&esp->given->bad_lines, route->stamp.input);
    Attempt attempt = {.esp = esp,
                       .association = esp_association_of(
                           &esp->associations, &route->destination.address, be32(bytes.data)),
                       .spi = be32(bytes.data),
                       .is_new = be32(bytes.data + 4) <= FIRST_PACKETS,
                       .sealed = bytes_skip(bytes, ESP_HEADER_SIZE),
                       .search = {.sought = decoder->claimants.sought,
                                  .is_cut = bytes.missing,
                                  .open_ended = route->open_ended}};
    route->source.port = route->destination.port = 0;
    if (open_packet(decoder, route, &attempt)) {
        const EspPayload *payload = &attempt.payload;
        bool is_tunnel = payload->protocol == IPPROTO_IPIP || payload->protocol == IPPROTO_IPV6;
        route->flags |= is_tunnel ? WIRE_IN_ESP_TUNNEL : WIRE_IN_ESP;
        route->flags &= ~(uint32_t)WIRE_ESP_ENCRYPTED;
        route->flags |= attempt.is_encrypted ? WIRE_ESP_ENCRYPTED : 0;
        route->sequence.esp_spi = attempt.spi;
        esp_association_follow(attempt.association, be32(bytes.data + 4), &decoder->runs, route);
        route->open_ended = payload->open_ended;
        ip_payload_decode(decoder, route, payload->protocol, payload->bytes);
    }
    buffer_free(&attempt.plain);
}

static void warn_of_sealed(const Sealed *sealed, SealedReason reason)
{
    static const char *const causes[] = {
        [SEALED_NO_KEY] =
            ("encrypted, and no key is known. Give --esp-keys with Wireshark's esp_sa "
             "file or the output of `ip xfrm state`, or include the core's 401 with "
             "CK and IK in the capture"),
        [SEALED_WRONG_KEY] = ("the key given for it does not fit. Give --esp-keys the cipher and "
                              "key of this very registration, from Wireshark's esp_sa file or "
                              "`ip xfrm state`"),
        [SEALED_UNSUPPORTED] = ("its cipher is none of AES-CBC, AES-GCM, AES-CTR and 3DES. Decrypt "
                                "it in Wireshark and save it with File > Export PDUs to File"),
        [SEALED_CUT] = "the snap length left too little of it; capture again with -s 0",
    };
    Buffer text = {0};
    buffer_printf(&text, "frame %" PRIu64 ": %" PRIu64 " ESP packet%s could not be read (SPI",
                  sealed->first.frame, sealed->packets, sealed->packets == 1 ? "" : "s");
    for (size_t i = 0; i < sealed->spi_count; i++)
        buffer_printf(&text, "%s 0x%08" PRIx32, i ? "," : "", sealed->spis[i]);
    buffer_printf(&text, "%s): %s", sealed->more_spis ? " and more" : "", causes[reason]);
    input_add_warning(sealed->first.input, buffer_slice(&text));
    buffer_free(&text);
}

void esp_finish(Esp *esp)
{
    for (SealedReason reason = 0; reason < SEALED_COUNT; reason++)
        if (esp->sealed[reason].packets)
            warn_of_sealed(&esp->sealed[reason], reason);
    while (esp->pairs_by_use.first)
        forget_oldest(esp);
    table_free(&esp->pairs);
    esp_associations_free(&esp->associations);
    esp_keys_clear(&esp->embedded);
    aka_keys_free(&esp->challenges);
    decrypter_free(&esp->decrypter);
}
