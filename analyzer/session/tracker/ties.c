/* Indexes the keys of the calls that are being set up, and groups the calls that share one. */
#include "session/tracker/ties.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/tracker/limits.h"
#include "session/tracker/tie_keys.h"

enum {
    KEY_ICID = 1,
    KEY_SESSION,
    KEY_MEDIA_RECEIVER,
    KEY_MEDIA_SENDER,
    KEY_MEDIA_CALLER,
    KEY_REFERRER,
    KEY_TRANSFEREE,
};

typedef struct {
    ListLink link; /* in Ties.waiting, once a call is closed */
    Tie *members[TIED_CALL_LIMIT];
    size_t count, closed_count;
} Group;

struct Tie {
    Tie **owner;    /* NULL once the call is closed */
    IndexKey *keys; /* they fade */
    IndexKey *media_keys;
    Group *group;
    ClosedCall *closed;
    uint64_t request; /* the same for all legs of one request */
    int64_t began, fading_since;
    ListLink link;
    bool fading, invited;
    Address source, destination; /* of its first INVITE */
};

static void stop_fading(Ties *ties, Tie *tie)
{
    if (tie->fading)
        list_remove(&ties->fading, &tie->link);
    tie->fading = false;
}

static void drop_keys(Ties *ties, Tie *tie)
{
    stop_fading(ties, tie);
    key_index_drop(&ties->index, &tie->keys);
    key_index_drop(&ties->index, &tie->media_keys);
}

/* So an answered call that is tied to none costs nothing. */
static void drop_faded(Ties *ties, int64_t now)
{
    for (ListLink *link = ties->fading.first; link;) {
        Tie *tie = CONTAINER_OF(link, Tie, link);
        link = link->next;
        if (now - tie->fading_since <= TIE_TIME && ties->index.count < TIE_KEY_LIMIT)
            return;
        drop_keys(ties, tie);
        if (!tie->group) {
            *tie->owner = NULL;
            free(tie);
        }
    }
}

static void start_fading(Ties *ties, Tie *tie, int64_t now)
{
    stop_fading(ties, tie);
    list_append(&ties->fading, &tie->link);
    tie->fading = true;
    tie->fading_since = now;
}

static Tie *use_tie(Ties *ties, Tie **owner, int64_t now)
{
    if (!*owner) {
        *owner = memory_alloc(sizeof(Tie));
        **owner = (Tie){.owner = owner, .request = ++ties->requests, .began = now};
    }
    return *owner;
}

static void add_key(Ties *ties, Tie *tie, IndexKey **keys, uint64_t key)
{
    if (ties->index.count < TIE_KEY_LIMIT)
        key_index_add(&ties->index, keys, key, tie);
    else
        ties->lost_tie = true;
}

static void add_member(Ties *ties, Group *group, Tie *tie)
{
    tie->group = group;
    group->members[group->count++] = tie;
    if (!tie->owner && !group->closed_count++)
        list_append(&ties->waiting, &group->link);
}

static bool join(Ties *ties, Tie *tie, Tie *other)
{
    Group *old = tie->group;
    if (tie == other || (old && old == other->group))
        return true;
    if ((old ? old->count : 1) + (other->group ? other->group->count : 1) > TIED_CALL_LIMIT) {
        ties->lost_tie = true;
        return false;
    }
    if (!other->group)
        add_member(ties, memory_zeroed(1, sizeof(Group)), other);
    for (size_t i = 0; i < (old ? old->count : 1); i++)
        add_member(ties, other->group, old ? old->members[i] : tie);
    if (old && old->closed_count)
        list_remove(&ties->waiting, &old->link);
    free(old);
    return true;
}

static void join_request(Ties *ties, Tie *tie, Tie *other)
{
    uint64_t old = tie->request;
    if (!other || old == other->request || !join(ties, tie, other))
        return;
    for (size_t i = 0; i < tie->group->count; i++)
        if (tie->group->members[i]->request == old)
            tie->group->members[i]->request = other->request;
}

/* The other call with this key. A key that the legs of two requests have proves nothing. */
static Tie *sole_holder(const Ties *ties, const Tie *tie, uint64_t key)
{
    Tie *found = NULL;
    for (const IndexKey *held = key_index_find(&ties->index, key); held; held = held->older) {
        Tie *other = held->owner;
        if (other->request == tie->request)
            continue;
        if (found && found->request != other->request)
            return NULL;
        found = other;
    }
    return found;
}

static void tie_by_name(Ties *ties, Tie *tie, uint64_t kind, Slice name, const TieKeys *keys)
{
    if (!name.length)
        return;
    uint64_t key = key_with_text(kind, name);
    Tie *other = sole_holder(ties, tie, key);
    /* A call made by transfer may keep the identifiers of the call before it. */
    if (other && !(other->fading && (keys->referrer.length || keys->replaces.length)))
        join_request(ties, tie, other);
    add_key(ties, tie, &tie->keys, key);
}

static uint64_t media_key(uint64_t kind, const TieKeys *keys, Slice party)
{
    return key_with_text(key_with_text(key_with_text(kind, keys->media_address), keys->media_port),
                         party);
}

/* Phones use a port again, so the media address alone is no evidence: the sender must have been
 * given it, or, for a node with two addresses, the caller be the same. */
static Tie *find_by_media(const Ties *ties, const Tie *tie, const TieKeys *keys, Slice caller)
{
    Tie *other = sole_holder(ties, tie, media_key(KEY_MEDIA_RECEIVER, keys, KEY_OF(tie->source)));
    if (other)
        return other;
    other = sole_holder(ties, tie, media_key(KEY_MEDIA_SENDER, keys, KEY_OF(tie->destination)));
    if (other && !other->group && tie->began - other->began <= SKEW_TIME)
        return other;
    other =
        caller.length ? sole_holder(ties, tie, media_key(KEY_MEDIA_CALLER, keys, caller)) : NULL;
    bool elsewhere = other && !address_equal(&other->source, &tie->source) &&
                     !address_equal(&other->destination, &tie->destination);
    return elsewhere ? other : NULL;
}

static void tie_by_media(Ties *ties, Tie *tie, const TieKeys *keys, const WireMessage *message,
                         const Peek *peek)
{
    const Address *receiver = &message->destination.address;
    if (!keys->media_address.length || !receiver->version || !message->source.address.version)
        return;
    if (!tie->invited) {
        Slice caller = peek_user(peek->from);
        if (!tie->group)
            join_request(ties, tie, find_by_media(ties, tie, keys, caller));
        add_key(ties, tie, &tie->media_keys,
                media_key(KEY_MEDIA_SENDER, keys, KEY_OF(tie->source)));
        add_key(ties, tie, &tie->media_keys, media_key(KEY_MEDIA_CALLER, keys, caller));
    }
    add_key(ties, tie, &tie->media_keys, media_key(KEY_MEDIA_RECEIVER, keys, KEY_OF(*receiver)));
}

static uint64_t referrer_key(const TieKeys *keys, Slice referrer)
{
    return key_with_text(key_with_text(KEY_REFERRER, keys->target), referrer);
}

static uint64_t transferee_key(const TieKeys *keys, const Address *transferee)
{
    return key_with_address(key_with_text(KEY_TRANSFEREE, keys->target), transferee);
}

static void tie_by_refer(Ties *ties, Tie *tie, const TieKeys *keys)
{
    Tie *other = sole_holder(ties, tie,
                             keys->referrer.length ? referrer_key(keys, keys->referrer)
                                                   : transferee_key(keys, &tie->source));
    if (other)
        join(ties, tie, other);
}

Slice ties_note_invite(Ties *ties, Tie **tie, const WireMessage *message, const Peek *peek,
                       int64_t now)
{
    drop_faded(ties, now);
    Tie *own = use_tie(ties, tie, now);
    stop_fading(ties, own);
    TieKeys keys = tie_keys_of(peek);
    if (!own->invited) {
        own->source = message->source.address;
        own->destination = message->destination.address;
    }
    tie_by_name(ties, own, KEY_ICID, keys.icid, &keys);
    tie_by_name(ties, own, KEY_SESSION, keys.session, &keys);
    tie_by_media(ties, own, &keys, message, peek);
    if (!own->invited)
        tie_by_refer(ties, own, &keys);
    own->invited = true;
    return keys.replaces;
}

void ties_note_refer(Ties *ties, Tie **tie, const WireMessage *message, const Peek *peek,
                     int64_t now)
{
    drop_faded(ties, now);
    Tie *own = use_tie(ties, tie, now);
    TieKeys keys = tie_keys_of(peek);
    drop_keys(ties, own);
    Slice referrer = keys.referrer.length ? keys.referrer : peek_user(peek->from);
    add_key(ties, own, &own->keys, referrer_key(&keys, referrer));
    add_key(ties, own, &own->keys, transferee_key(&keys, &message->destination.address));
    start_fading(ties, own, now);
}

void ties_note_replaced(Ties *ties, Tie **tie, Tie **replaced, int64_t now)
{
    join(ties, *tie, use_tie(ties, replaced, now));
}

void ties_end_set_up(Ties *ties, Tie *tie, int64_t now)
{
    key_index_drop(&ties->index, &tie->media_keys);
    if (tie->invited && !tie->fading)
        start_fading(ties, tie, now);
}

/* Hands over the closed calls of a group. Those that are open stay tied to each other. */
static void release(Ties *ties, Group *group, CallOrder *order)
{
    ClosedCall *calls[TIED_CALL_LIMIT];
    size_t count = 0;
    size_t open = 0;
    for (size_t i = 0; i < group->count; i++) {
        Tie *tie = group->members[i];
        if (tie->owner) {
            group->members[open++] = tie;
            continue;
        }
        if (tie->closed) {
            tie->closed->call.request = tie->request;
            ties->waiting_size -= closed_call_size(tie->closed);
            calls[count++] = tie->closed;
        }
        free(tie);
    }
    list_remove(&ties->waiting, &group->link);
    group->count = open;
    group->closed_count = 0;
    if (!open)
        free(group);
    closed_calls_tie(calls, count);
    for (size_t i = 0; i < count; i++)
        call_order_add(order, calls[i]);
}

static void keep_to_limit(Ties *ties, CallOrder *order)
{
    for (ListLink *link = ties->waiting.first; link && ties->waiting_size > WAITING_SIZE_LIMIT;) {
        Group *oldest = CONTAINER_OF(link, Group, link);
        link = link->next;
        ties->lost_tie = true;
        release(ties, oldest, order);
    }
}

void ties_close(Ties *ties, Tie **tie, ClosedCall *closed, CallOrder *order)
{
    Tie *own = *tie;
    *tie = NULL;
    if (own)
        drop_keys(ties, own);
    if (!own || !own->group) {
        free(own);
        if (closed)
            call_order_add(order, closed);
        return;
    }
    own->owner = NULL;
    own->closed = closed;
    ties->waiting_size += closed ? closed_call_size(closed) : 0;
    Group *group = own->group;
    if (!group->closed_count++)
        list_append(&ties->waiting, &group->link);
    if (group->closed_count == group->count)
        release(ties, group, order);
    else
        keep_to_limit(ties, order);
}

void ties_free(Ties *ties)
{
    key_index_free(&ties->index);
}
