/* Keeps the security associations that were last used, and follows their sequence numbers. */
#include "net/esp_association.h"

#include <stdlib.h>

#include "base/memory.h"
#include "net/limits.h"

static void forget_oldest(EspAssociations *all)
{
    EspAssociation *oldest = CONTAINER_OF(all->by_use.first, EspAssociation, link);
    list_remove(&all->by_use, &oldest->link);
    table_remove(&all->by_name, &oldest->entry);
    free(oldest);
}

EspAssociation *esp_association_of(EspAssociations *all, const Address *destination, uint32_t spi)
{
    char name[sizeof(*destination) + sizeof(spi)];
    memcpy(name, destination, sizeof(*destination));
    memcpy(name + sizeof(*destination), &spi, sizeof(spi));
    TableEntry *entry = table_find(&all->by_name, KEY_OF(name));
    if (entry) {
        list_move_to_end(&all->by_use, &CONTAINER_OF(entry, EspAssociation, entry)->link);
        return CONTAINER_OF(entry, EspAssociation, entry);
    }
    if (all->by_name.count == ESP_ASSOCIATION_LIMIT)
        forget_oldest(all);
    EspAssociation *association = memory_zeroed(1, sizeof(*association));
    memcpy(association->name, name, sizeof(name));
    table_insert(&all->by_name, &association->entry, KEY_OF(association->name));
    list_append(&all->by_use, &association->link);
    return association;
}

void esp_association_follow(EspAssociation *association, uint32_t number, uint32_t *runs,
                            Route *route)
{
    route->flags &= ~(uint32_t)WIRE_AFTER_GAP;
    route->sequence.run = 0;
    /* A copy, a latecomer, or a number that a tool made up. */
    if (association->run && number <= association->highest)
        return;
    if (association->run && number != association->highest + 1)
        route->flags |= WIRE_AFTER_GAP;
    if (!association->run || route->flags & WIRE_AFTER_GAP)
        association->run = ++*runs;
    association->highest = number;
    route->sequence.run = association->run;
}

void esp_associations_free(EspAssociations *all)
{
    while (all->by_use.first)
        forget_oldest(all);
    table_free(&all->by_name);
}
