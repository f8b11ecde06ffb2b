/* What is remembered of each security association: its sequence numbers, and the key that fits. */
#pragma once

#include "net/esp_keys.h"
#include "net/route.h"

typedef struct {
    TableEntry entry;
    ListLink link;
    char name[sizeof(Address) + sizeof(uint32_t)]; /* the destination and the SPI */
    uint32_t highest, run;                         /* of the packets that could be read */
    const GivenKey *key;                           /* the last that fitted */
    size_t searches;                               /* among wildcard keys, in vain */
} EspAssociation;

/* A zeroed one is empty. */
typedef struct {
    Table by_name;
    List by_use;
} EspAssociations;

/* Valid until the next call. */
EspAssociation *esp_association_of(EspAssociations *all, const Address *destination, uint32_t spi);
/* Notes in the route what the number of a readable packet proves. `runs` counts the runs. */
void esp_association_follow(EspAssociation *association, uint32_t number, uint32_t *runs,
                            Route *route);
void esp_associations_free(EspAssociations *all);
