/* An intrusive hash table: the owner embeds a TableEntry and keeps the key's bytes alive.
 * The hash is seeded anew for each process, against crafted collisions, so there is no iteration:
 * keep a List beside the table where order matters. A zeroed Table is empty. */
#pragma once

#include "base/list.h"
#include "base/slice.h"

typedef struct TableEntry {
    struct TableEntry *next;
    const char *key;
    uint32_t key_length;
    uint32_t hash;
} TableEntry;

typedef struct {
    TableEntry **buckets;
    size_t bucket_count;
    size_t count;
} Table;

/* The bytes of a struct as a key. It must have no padding, or zeroed padding. */
#define KEY_OF(object) ((Slice){(const char *)&(object), sizeof(object)})

uint64_t table_hash(Slice key);
TableEntry *table_find(const Table *table, Slice key);
/* The key must not be in the table yet. */
void table_insert(Table *table, TableEntry *entry, Slice key);
void table_remove(Table *table, TableEntry *entry);
/* Frees the buckets; the entries belong to their owner. */
void table_free(Table *table);
