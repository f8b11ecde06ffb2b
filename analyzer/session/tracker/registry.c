/* Follows each phone's registrations, and copies them into the calls that it makes. A phone is a
 * user and an instance at an address; where an address has several, a request must name its own. */
#include "session/tracker/registry.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/tracker/binding.h"
#include "session/tracker/closed_call.h"
#include "session/tracker/limits.h"
#include "session/tracker/phone_keys.h"

enum { NO_DEVICE = 2 }; /* no phone_device_key() is even */
enum { NORMAL, EMERGENCY, BINDING_COUNT };

typedef struct {
    ListLink link;
    Journal journal; /* its messages; a record's kind tells the binding and the slot */
    IndexKey *address_key;
    IndexKey *keys; /* only at a shared address, to save memory */
    uint64_t call_keys[BINDING_COUNT];
    uint64_t device;       /* phone_device_key(); 0 until a request is seen */
    uint64_t first_serial; /* calls before this one began before the last 200 */
    uint64_t last_served;  /* the call that was last given the registrations; serials start at 1 */
    Address address;
    bool shared; /* several phones register from this address: NAT, or a test tool */
} Ue;

enum { KEY_OVERHEAD = sizeof(IndexKey) + 24, UE_OVERHEAD = sizeof(Ue) + 16 + KEY_OVERHEAD };

/* A UE's messages, taken out of its journal to be read or changed. */
typedef struct {
    Records records;
    Binding bindings[BINDING_COUNT];
} Unpacked;

static Unpacked unpack(Registry *registry, Ue *ue)
{
    Unpacked state = {.records = journal_take(registry->store, &ue->journal)};
    RecordCursor cursor = {.piece = state.records.incomplete ? NULL : state.records.first};
    for (Record *record = record_next(&cursor); record; record = record_next(&cursor))
        state.bindings[record->kind / SLOT_COUNT].slots[record->kind % SLOT_COUNT] =
            record_message(record);
    return state;
}

static void drop_keys(Registry *registry, Ue *ue)
{
    size_t before = registry->index.count;
    key_index_drop(&registry->index, &ue->keys);
    registry->store->overhead -= (before - registry->index.count) * KEY_OVERHEAD;
}

static void remove_ue(Registry *registry, Ue *ue)
{
    Records records = journal_take(registry->store, &ue->journal);
    records_free(&records);
    drop_keys(registry, ue);
    key_index_drop(&registry->index, &ue->address_key);
    list_remove(&registry->by_last_use, &ue->link);
    registry->count--;
    registry->store->overhead -= UE_OVERHEAD;
    free(ue);
}

static void pack(Registry *registry, Ue *ue, Unpacked *state)
{
    for (uint32_t kind = 0; kind < BINDING_COUNT * SLOT_COUNT; kind++) {
        const WireMessage *message = state->bindings[kind / SLOT_COUNT].slots[kind % SLOT_COUNT];
        if (message)
            journal_add_message(registry->store, &ue->journal, kind, message);
    }
    records_free(&state->records);
    list_move_to_end(&registry->by_last_use, &ue->link);
    if (!ue->journal.tail && !ue->shared)
        remove_ue(registry, ue);
}

static void index_ue(Registry *registry, Ue *ue, const Unpacked *state)
{
    drop_keys(registry, ue);
    size_t before = registry->index.count;
    key_index_add(&registry->index, &ue->keys, ue->device, ue);
    for (int i = 0; i < BINDING_COUNT; i++) {
        if (ue->call_keys[i])
            key_index_add(&registry->index, &ue->keys,
                          key_with_address(ue->call_keys[i], &ue->address), ue);
        PhoneKeys keys = phone_keys_of_binding(&ue->address, &state->bindings[i]);
        for (size_t k = 0; k < keys.count; k++)
            key_index_add(&registry->index, &ue->keys, keys.items[k], ue);
    }
    registry->store->overhead += (registry->index.count - before) * KEY_OVERHEAD;
}

static Ue *newest(const Registry *registry, uint64_t key)
{
    const IndexKey *found = key_index_find(&registry->index, key);
    return found ? found->owner : NULL;
}

static Ue *newest_at(const Registry *registry, const Address *address)
{
    return newest(registry, key_with_address(0, address));
}

static Ue *add_ue(Registry *registry, Address address, const WireMessage *message)
{
    if (registry->count == REGISTERED_UE_LIMIT) {
        input_warn(message->input, message->frame,
                   "more than the limit of %d registered UEs: the one silent for longest is "
                   "forgotten, and its later calls are judged without its registration",
                   REGISTERED_UE_LIMIT);
        remove_ue(registry, CONTAINER_OF(registry->by_last_use.first, Ue, link));
    }
    Ue *neighbour = newest_at(registry, &address);
    if (neighbour && !neighbour->shared) {
        neighbour->shared = true;
        Unpacked state = unpack(registry, neighbour);
        index_ue(registry, neighbour, &state);
        pack(registry, neighbour, &state);
    }
    Ue *ue = memory_alloc(sizeof(*ue));
    *ue = (Ue){.address = address, .shared = neighbour};
    key_index_add(&registry->index, &ue->address_key, key_with_address(0, &address), ue);
    list_append(&registry->by_last_use, &ue->link);
    registry->count++;
    registry->store->overhead += UE_OVERHEAD;
    return ue;
}

/* The phone that a REGISTER or its response belongs to. `device` is 0 for a response, which goes
 * to the only phone at its address, since its request may be still to come. */
static Ue *find_registering(const Registry *registry, const Address *address, uint64_t call_key,
                            uint64_t device)
{
    Ue *ue = newest_at(registry, address);
    if (ue && !ue->shared) {
        bool known = ue->call_keys[NORMAL] == call_key || ue->call_keys[EMERGENCY] == call_key;
        return known || !device || !ue->device || device == ue->device ? ue : NULL;
    }
    ue = ue ? newest(registry, key_with_address(call_key, address)) : NULL;
    return ue || !device ? ue : newest(registry, device);
}

static void note_request(Ue *ue, Unpacked *state, const WireMessage *message, const Peek *peek,
                         uint64_t call_key)
{
    int kind = binding_is_emergency(peek);
    Binding *binding = &state->bindings[kind];
    if (!binding_note_request(binding, message, peek))
        return;
    ue->call_keys[kind] = call_key;
    if (ue->call_keys[!kind] == call_key &&
        !binding_last_request(&state->bindings[!kind], &(Peek){0}))
        ue->call_keys[!kind] = 0;
    binding_catch_up(binding, &state->bindings[NORMAL], peek);
}

static void note_response(Ue *ue, Unpacked *state, const WireMessage *message, const Peek *peek,
                          uint64_t call_key)
{
    bool placed = false;
    for (int i = 0; i < BINDING_COUNT; i++)
        placed |= binding_note_response(&state->bindings[i], message, peek);
    if (!placed)
        binding_keep_early(&state->bindings[NORMAL], message, peek);
    if (!ue->device)
        ue->call_keys[NORMAL] = call_key;
}

static void follow(Registry *registry, Ue *ue, const WireMessage *message, const Peek *peek,
                   uint64_t call_key, uint64_t next_serial)
{
    Unpacked state = unpack(registry, ue);
    const WireMessage *accepted[] = {state.bindings[NORMAL].slots[SLOT_ACCEPT],
                                     state.bindings[EMERGENCY].slots[SLOT_ACCEPT]};
    (peek->status ? note_response : note_request)(ue, &state, message, peek, call_key);
    for (int i = 0; i < BINDING_COUNT; i++) {
        const WireMessage *accept = state.bindings[i].slots[SLOT_ACCEPT];
        if (accept && accept != accepted[i])
            ue->first_serial = next_serial;
    }
    if (ue->shared)
        index_ue(registry, ue, &state);
    pack(registry, ue, &state);
}

void registry_note(Registry *registry, const WireMessage *message, const Peek *peek,
                   uint64_t call_key, uint64_t next_serial)
{
    if (!binding_is_on_first_hop(peek))
        return;
    Address address = peek_client(message, peek);
    uint64_t device = peek->status ? 0 : phone_device_key(&address, peek);
    Ue *ue = find_registering(registry, &address, call_key, device);
    if (message->text.length > REGISTRATION_SIZE_LIMIT) {
        input_warn(message->input, message->frame,
                   "a message of a registration is longer than the limit of %d KiB: the UE's later "
                   "calls are judged without its registration",
                   REGISTRATION_SIZE_LIMIT >> 10);
        if (ue)
            remove_ue(registry, ue);
        return;
    }
    if (!ue && peek->status && !binding_may_be_early(peek))
        return;
    if (!ue)
        ue = add_ue(registry, address, message);
    if (!ue->device)
        ue->device = device;
    follow(registry, ue, message, peek, call_key, next_serial);
}

static Address receiver_of(const WireMessage *request, const Peek *peek)
{
    Address address = request->destination.address;
    Slice rest = peek->after_method;
    return address.version ? address : peek_address(peek_uri_host_port(slice_next_word(&rest)));
}

/* At a shared address, the phone that alone has one of the request's keys. */
static Ue *find_party(const Registry *registry, const WireMessage *request, const Peek *peek,
                      bool sender)
{
    Address address = sender ? peek_client(request, peek) : receiver_of(request, peek);
    Ue *ue = newest_at(registry, &address);
    if (!ue || !ue->shared)
        return ue;
    PhoneKeys keys = phone_keys_of_request(&address, peek, sender);
    for (size_t i = 0; i < keys.count; i++) {
        const IndexKey *found = key_index_find(&registry->index, keys.items[i]);
        if (found && !found->older)
            return found->owner;
    }
    return NULL;
}

static size_t copy_binding(JournalStore *store, const Binding *binding, Registration head,
                           Journal *journal)
{
    static const uint32_t kinds[] = {[SLOT_REQUEST] = RECORD_REQUEST,
                                     [SLOT_CHALLENGE] = RECORD_CHALLENGE,
                                     [SLOT_ACCEPT] = RECORD_ACCEPT};
    size_t size = 0;
    *(Registration *)journal_add(store, journal, RECORD_REGISTRATION, sizeof(head)) = head;
    for (size_t slot = 0; slot < COUNT_OF(kinds); slot++) {
        if (binding->slots[slot]) {
            journal_add_message(store, journal, kinds[slot], binding->slots[slot]);
            size += binding->slots[slot]->text.length;
        }
    }
    return size;
}

static size_t attach_ue(Registry *registry, Ue *ue, bool sender, Journal *journal)
{
    size_t added = 0;
    Unpacked state = unpack(registry, ue);
    for (int i = 0; i < BINDING_COUNT; i++) {
        Registration head = {.ue = ue->address,
                             .device = ue->device,
                             .emergency = i == EMERGENCY,
                             .of_sender = sender};
        if (state.bindings[i].slots[SLOT_ACCEPT])
            added += copy_binding(registry->store, &state.bindings[i], head, journal);
    }
    pack(registry, ue, &state);
    return added;
}

static size_t serve(Registry *registry, Ue *ue, bool sender, Journal *journal, uint64_t serial)
{
    if (!ue || serial < ue->first_serial || serial == ue->last_served)
        return 0;
    ue->last_served = serial;
    return attach_ue(registry, ue, sender, journal);
}

size_t registry_attach(Registry *registry, const WireMessage *request, const Peek *peek,
                       Journal *journal, uint64_t call_key, uint64_t serial)
{
    if (registry->count == 0)
        return 0;
    if (peek->method == PEEK_REGISTER) {
        Address address = peek_client(request, peek);
        Ue *ue = find_registering(registry, &address, call_key, phone_device_key(&address, peek));
        /* The same instance may go on under another identity, which the rules forbid. */
        if (!ue && peek_find_parameter(peek->headers, SLICE("+sip.instance")).data)
            ue = find_registering(registry, &address, table_hash(peek->call_id), NO_DEVICE);
        return serve(registry, ue, true, journal, serial);
    }
    size_t added =
        serve(registry, find_party(registry, request, peek, true), true, journal, serial);
    return added +
           serve(registry, find_party(registry, request, peek, false), false, journal, serial);
}

bool registry_find_call(const Registry *registry, const WireMessage *request, const Peek *peek,
                        bool of_sender, uint64_t *key)
{
    const Ue *ue =
        of_sender && peek->several_vias ? NULL : find_party(registry, request, peek, of_sender);
    *key = ue && ue->device ? ue->call_keys[NORMAL] : 0;
    return *key;
}

void registry_clear(Registry *registry)
{
    for (ListLink *link = registry->by_last_use.first; link;) {
        Ue *ue = CONTAINER_OF(link, Ue, link);
        link = link->next;
        remove_ue(registry, ue);
    }
    key_index_free(&registry->index);
}
