/* ESP (RFC 4303): with null encryption, with keys that were given, or with those of a 401. */
#pragma once

#include "net/aka_keys.h"
#include "net/esp_association.h"
#include "net/outbox.h"

enum { NAMED_SPI_LIMIT = 8 };

typedef enum {
    SEALED_NO_KEY,
    SEALED_WRONG_KEY,
    SEALED_UNSUPPORTED,
    SEALED_CUT,
    SEALED_COUNT
} SealedReason;

/* The packets that could not be read for one reason. */
typedef struct {
    Stamp first;
    uint64_t packets;
    uint32_t spis[NAMED_SPI_LIMIT];
    size_t spi_count;
    bool more_spis;
} Sealed;

typedef struct {
    const EspKeys *given; /* may be NULL */
    EspKeys embedded;
    AkaKeys challenges;
    uint64_t trials; /* of a challenge on a packet */
    uint64_t wildcard_trials;
    EspAssociations associations;
    Decrypter decrypter;
    Table pairs;
    List pairs_by_use;
    Sealed sealed[SEALED_COUNT];
} Esp;

void esp_decode(Decoder *decoder, Route *route, Bytes bytes);
/* Warns of what could not be read, and frees everything. */
void esp_finish(Esp *esp);
