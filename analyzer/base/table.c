/* An intrusive hash table: the owner embeds a TableEntry and keeps the key's bytes alive. */
#include "base/table.h"

#include <stdlib.h>
#include <sys/auxv.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "base/memory.h"

enum { FIRST_BUCKET_COUNT = 64 };

static uint64_t seed;

__attribute__((constructor)) static void choose_seed(void)
{
    /* The kernel hands every process 16 random bytes. */
    const void *random = (const void *)getauxval(AT_RANDOM); // NOLINT(performance-no-int-to-ptr)
    if (random)
        seed = XXH3_64bits(random, 16);
}

uint64_t table_hash(Slice key)
{
    return XXH3_64bits_withSeed(key.data, key.length, seed);
}

static TableEntry **bucket_of(const Table *table, uint32_t hash)
{
    return &table->buckets[hash & (table->bucket_count - 1)];
}

TableEntry *table_find(const Table *table, Slice key)
{
    if (table->count == 0)
        return NULL;
    uint32_t hash = (uint32_t)table_hash(key);
    for (TableEntry *entry = *bucket_of(table, hash); entry; entry = entry->next)
        if (entry->hash == hash && slice_equal((Slice){entry->key, entry->key_length}, key))
            return entry;
    return NULL;
}

static void link_entry(Table *table, TableEntry *entry)
{
    TableEntry **bucket = bucket_of(table, entry->hash);
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(Table *table)
{
    Table old = *table;
    table->bucket_count = old.bucket_count ? old.bucket_count * 2 : FIRST_BUCKET_COUNT;
    table->buckets = memory_zeroed(table->bucket_count, sizeof(TableEntry *));
    for (size_t i = 0; i < old.bucket_count; i++) {
        while (old.buckets[i]) {
            TableEntry *entry = old.buckets[i];
            old.buckets[i] = entry->next;
            link_entry(table, entry);
        }
    }
    free(old.buckets);
}

void table_insert(Table *table, TableEntry *entry, Slice key)
{
    if (table->count >= table->bucket_count)
        grow(table);
    *entry = (TableEntry){
        .key = key.data, .key_length = (uint32_t)key.length, .hash = (uint32_t)table_hash(key)};
    link_entry(table, entry);
    table->count++;
}

void table_remove(Table *table, TableEntry *entry)
{
    TableEntry **link = bucket_of(table, entry->hash);
    while (*link != entry)
        link = &(*link)->next;
    *link = entry->next;
    table->count--;
}

void table_free(Table *table)
{
    free(table->buckets);
    *table = (Table){0};
}
