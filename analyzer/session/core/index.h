/* The core's contexts with their messages, found by their keys, within a memory budget. */
#pragma once

#include "base/table.h"
#include "session/core/key.h"
#include "session/core/record.h"

typedef struct CoreContext CoreContext;

typedef struct {
    TableEntry entry;
    CoreKey key;
    List claims; /* oldest first */
    uint32_t claim_count;
    uint32_t mark; /* of the last search that went through it */
} KeyEntry;

/* That a context has a key. Addresses and tunnels pass from phone to phone, so it has a time. */
typedef struct Claim {
    ListLink of_key;
    struct Claim *older; /* of the context */
    KeyEntry *entry;
    CoreContext *context;
    int64_t since, last_seen;
    int64_t until; /* when it was assigned anew, or INT64_MAX */
    bool assigned; /* `since` is when it was assigned, not just first seen */
} Claim;

typedef struct {
    ListLink link;
    CoreRecord record;
} StoredRecord;

/* All of it concerns one phone: a Diameter or GTP-C session, a UE's context at one base station,
 * or a single exchange of Cx or DNS. */
struct CoreContext {
    ListLink link; /* in order of last use */
    List records;
    Claim *newest_claim;
    uint64_t radio_id;
    int64_t last_time;
    uint32_t mark;
    uint16_t record_count, claim_count;
    uint8_t protocol;
    uint8_t chances; /* how often it is spared when room is made */
    bool ended;
};

/* A zeroed one is empty. */
typedef struct {
    Table keys;
    List contexts;
    size_t size;
    int64_t forgotten_until; /* the latest message that had to go; 0 if none */
} CoreIndex;

KeyEntry *index_entry(const CoreIndex *index, CoreKey key);
/* The latest claim of the key, or NULL. */
Claim *index_newest(const CoreIndex *index, CoreKey key);
Claim *index_claim_of(const CoreContext *context, CoreKey key);

CoreContext *index_open(CoreIndex *index, CoreProtocol protocol);
/* The context must not have that key yet. */
Claim *index_claim(CoreIndex *index, CoreContext *context, CoreKey key, int64_t time);
void index_drop_claim(CoreIndex *index, Claim *claim);
/* Copies the record with its bytes, and returns where these lie. */
char *index_add_record(CoreIndex *index, CoreContext *context, const CoreRecord *record);
/* Forgets contexts until the budget is kept. */
void index_trim(CoreIndex *index);
void index_free(CoreIndex *index);

static inline CoreRecord *record_at(ListLink *link)
{
    return &CONTAINER_OF(link, StoredRecord, link)->record;
}

static inline Claim *claim_at(ListLink *link)
{
    return CONTAINER_OF(link, Claim, of_key);
}
