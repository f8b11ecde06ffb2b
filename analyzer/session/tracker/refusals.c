/* Keeps each 504 and each response with Retry-After for an hour, by phone, call and hop. */
#include "session/tracker/refusals.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/tracker/closed_call.h"
#include "session/tracker/limits.h"

enum { KEY_USER = 1, KEY_CLIENT, KEY_HOST, KEY_CALL };
enum { SERVER_TIME_OUT = 504 };

typedef struct {
    ListLink link;
    Journal journal; /* the response */
    uint64_t digest; /* to know its repeats */
    IndexKey *keys;
    Address hosts[2]; /* the client, and its peer */
    /* Each host's last message, which only its newest refusal keeps up. */
    int64_t seen[2];
    int64_t noted, next_register;
} Refusal;

static Refusal *newest(const Refusals *refusals, uint64_t key)
{
    const IndexKey *found = key_index_find(&refusals->index, key);
    return found ? found->owner : NULL;
}

static uint64_t user_key(const Address *client, const Peek *peek)
{
    return key_with_text(key_with_address(KEY_USER, client), peek_user(peek->from));
}

static void drop_oldest(Refusals *refusals)
{
    Refusal *oldest = CONTAINER_OF(refusals->all.first, Refusal, link);
    Records records = journal_take(refusals->store, &oldest->journal);
    records_free(&records);
    key_index_drop(&refusals->index, &oldest->keys);
    list_remove(&refusals->all, &oldest->link);
    refusals->count--;
    free(oldest);
}

static void make_room(Refusals *refusals, int64_t now)
{
    while (refusals->count &&
           now - CONTAINER_OF(refusals->all.first, Refusal, link)->noted > REFUSAL_TIME)
        drop_oldest(refusals);
    if (refusals->count == REFUSAL_LIMIT) {
        refusals->lost_some = true;
        drop_oldest(refusals);
    }
}

static bool is_kept(const WireMessage *message, const Peek *peek)
{
    return peek->status >= 400 && !peek->several_vias && !peek->has_challenge &&
           message->text.length <= REGISTRATION_SIZE_LIMIT &&
           (peek->status == SERVER_TIME_OUT || peek_header(peek, SLICE("Retry-After"), 0).data);
}

static void add(Refusals *refusals, const WireMessage *message, const Peek *peek, uint64_t serial,
                int64_t now)
{
    uint64_t call_key = key_with_text(KEY_CALL, KEY_OF(serial));
    uint64_t digest = table_hash(message->text);
    const Refusal *known = newest(refusals, call_key);
    if (known && known->digest == digest)
        return;
    make_room(refusals, now);
    Refusal *refusal = memory_alloc(sizeof(*refusal));
    *refusal = (Refusal){.hosts = {peek_client(message, peek), message->source.address},
                         .seen = {message->time, message->time},
                         .digest = digest,
                         .noted = now,
                         .next_register = TIME_UNKNOWN};
    const Address *hosts = refusal->hosts;
    const uint64_t keys[] = {call_key, user_key(hosts, peek), key_with_address(KEY_CLIENT, hosts),
                             key_with_address(KEY_HOST, &hosts[0]),
                             key_with_address(KEY_HOST, &hosts[1])};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        key_index_add(&refusals->index, &refusal->keys, keys[i], refusal);
    journal_add_message(refusals->store, &refusal->journal, RECORD_REFUSAL, message);
    list_append(&refusals->all, &refusal->link);
    refusals->count++;
}

static int64_t *last_seen(const Refusals *refusals, const Address *host)
{
    Refusal *refusal = newest(refusals, key_with_address(KEY_HOST, host));
    return refusal ? &refusal->seen[!address_equal(&refusal->hosts[0], host)] : NULL;
}

static void note_host(Refusals *refusals, const Address *host, int64_t time)
{
    int64_t *seen = last_seen(refusals, host);
    if (seen && time > *seen)
        *seen = time;
}

static void note_register(Refusals *refusals, Address client, int64_t time)
{
    const IndexKey *held = key_index_find(&refusals->index, key_with_address(KEY_CLIENT, &client));
    for (; held && ((Refusal *)held->owner)->next_register == TIME_UNKNOWN; held = held->older)
        ((Refusal *)held->owner)->next_register = time;
}

void refusals_note(Refusals *refusals, const WireMessage *message, const Peek *peek,
                   uint64_t serial, int64_t now)
{
    if (is_kept(message, peek))
        add(refusals, message, peek, serial, now);
    if (!refusals->count || message->time == TIME_UNKNOWN)
        return;
    note_host(refusals, &message->source.address, message->time);
    note_host(refusals, &message->destination.address, message->time);
    /* A response shows a REGISTER that the capture lost. */
    if (peek->method == PEEK_REGISTER && !is_kept(message, peek))
        note_register(refusals, peek_client(message, peek), message->time);
}

void refusals_attach(Refusals *refusals, const WireMessage *request, const Peek *peek,
                     Journal *journal)
{
    if (!refusals->count)
        return;
    Address client = peek_client(request, peek);
    Refusal *refusal = newest(refusals, user_key(&client, peek));
    if (!refusal)
        return;
    Records records = journal_take(refusals->store, &refusal->journal);
    Record *record = record_next(&(RecordCursor){.piece = records.first});
    if (record) {
        const WireMessage *response = record_message(record);
        journal_add_message(refusals->store, &refusal->journal, RECORD_REFUSAL, response);
        journal_add_message(refusals->store, journal, RECORD_REFUSAL, response);
    }
    records_free(&records);
}

Aftermath refusals_aftermath(const Refusals *refusals, uint64_t serial)
{
    Aftermath after = {.next_register = TIME_UNKNOWN, .hop_seen_until = TIME_UNKNOWN};
    const Refusal *refusal =
        refusals->count ? newest(refusals, key_with_text(KEY_CALL, KEY_OF(serial))) : NULL;
    if (!refusal)
        return after;
    after.client = refusal->hosts[0];
    after.next_register = refusal->next_register;
    for (size_t i = 0; i < COUNT_OF(refusal->hosts); i++) {
        const int64_t *seen = last_seen(refusals, &refusal->hosts[i]);
        if (seen && *seen > after.hop_seen_until)
            after.hop_seen_until = *seen;
    }
    return after;
}

void refusals_clear(Refusals *refusals)
{
    while (refusals->count)
        drop_oldest(refusals);
    key_index_free(&refusals->index);
}
