/* Security associations that the user or the capture file supplies. */
#pragma once

#include "base/arena.h"
#include "base/table.h"
#include "net/esp_cipher.h"
#include "net/key_text.h"
#include "net/keys.h"

/* Addresses play no part: NAT changes them, and a key that does not fit shows itself. */
typedef struct GivenKey {
    TableEntry entry;
    const struct GivenKey *next; /* with the same SPI */
    uint32_t spi;                /* ANY_SPI if it has wildcards */
    uint32_t digits, mask;       /* of the SPI, but for its wildcards */
    EspKey key;
} GivenKey;

enum { ANY_SPI = 0 }; /* never sent (RFC 4303 2.1) */

/* A zeroed one is empty. */
struct EspKeys {
    Table by_spi;
    size_t count;
    BadLines bad_lines;
    Arena arena;
};
/* Adds the keys in a text of either format. False if it has none; the error never quotes it. */
bool esp_keys_parse(EspKeys *keys, const char *name, Slice text, Error *error);
/* `keys` may be NULL. */
const GivenKey *esp_keys_find(const EspKeys *keys, uint32_t spi);
void esp_keys_clear(EspKeys *keys);
