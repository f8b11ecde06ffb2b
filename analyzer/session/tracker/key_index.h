/* Finds calls or phones by any of several keys. Owners may share a key. A zeroed index is empty. */
#pragma once

#include "base/address.h"
#include "base/table.h"

typedef struct IndexKey {
    TableEntry entry; /* only the newest of those with one key is in the table */
    uint64_t key;
    void *owner;
    struct IndexKey *newer, *older; /* of other owners, with the same key */
    struct IndexKey *next;          /* of the same owner */
} IndexKey;

typedef struct {
    Table table;
    size_t count;
} KeyIndex;

/* `*keys` lists the owner's keys, and starts as NULL. Past OWNER_KEY_LIMIT its oldest key goes,
 * and false is returned. */
bool key_index_add(KeyIndex *index, IndexKey **keys, uint64_t key, void *owner);
/* The newest with that key, or NULL. */
const IndexKey *key_index_find(const KeyIndex *index, uint64_t key);
void key_index_drop(KeyIndex *index, IndexKey **keys);
/* Every key must have been dropped. */
void key_index_free(KeyIndex *index);

/* Keys are built up from a constant for their kind, and then texts and addresses. */
static inline uint64_t key_with_text(uint64_t key, Slice text)
{
    return (key ^ key >> 29) * UINT64_C(0x9E3779B97F4A7C15) + table_hash(text);
}

static inline uint64_t key_with_address(uint64_t key, const Address *address)
{
    return key_with_text(key, KEY_OF(*address));
}
