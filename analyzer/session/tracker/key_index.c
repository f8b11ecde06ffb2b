/* Chains the keys by their value and by their owner. */
#include "session/tracker/key_index.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/tracker/limits.h"

static IndexKey *newest(const KeyIndex *index, uint64_t key)
{
    return (IndexKey *)table_find(&index->table, KEY_OF(key));
}

static void drop_first(KeyIndex *index, IndexKey **keys)
{
    IndexKey *dropped = *keys;
    IndexKey *older = dropped->older;
    if (older)
        older->newer = dropped->newer;
    if (dropped->newer) {
        dropped->newer->older = older;
    } else {
        table_remove(&index->table, &dropped->entry);
        if (older)
            table_insert(&index->table, &older->entry, KEY_OF(older->key));
    }
    index->count--;
    *keys = dropped->next;
    free(dropped);
}

bool key_index_add(KeyIndex *index, IndexKey **keys, uint64_t key, void *owner)
{
    size_t count = 0;
    IndexKey **end = keys;
    for (; *end; end = &(*end)->next, count++)
        if ((*end)->key == key)
            return true;
    IndexKey *added = *end = memory_alloc(sizeof(*added));
    *added = (IndexKey){.key = key, .owner = owner, .older = newest(index, key)};
    if (added->older) {
        added->older->newer = added;
        table_remove(&index->table, &added->older->entry);
    }
    table_insert(&index->table, &added->entry, KEY_OF(added->key));
    index->count++;
    if (count == OWNER_KEY_LIMIT)
        drop_first(index, keys);
    return count < OWNER_KEY_LIMIT;
}

const IndexKey *key_index_find(const KeyIndex *index, uint64_t key)
{
    return newest(index, key);
}

void key_index_drop(KeyIndex *index, IndexKey **keys)
{
    while (*keys)
        drop_first(index, keys);
}

void key_index_free(KeyIndex *index)
{
    table_free(&index->table);
}
