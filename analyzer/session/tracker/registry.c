/* Follows each UE's registrations, and copies them into the calls that it makes. */
#include "session/tracker/registry.h"

#include <stdlib.h>

#include "base/memory.h"
#include "session/tracker/binding.h"
#include "session/tracker/closed_call.h"
#include "session/tracker/limits.h"

typedef struct {
    TableEntry entry;
    ListLink link;
    Journal journal;       /* its messages; a record's kind tells the binding and the slot */
    uint64_t first_serial; /* calls before this one began before the last 200 */
    uint64_t last_served;  /* the call that was last given the registrations; serials start at 1 */
    Address address;
    bool shared; /* several identities register from this address: NAT, or a test tool */
} Ue;

enum { NORMAL, EMERGENCY, BINDING_COUNT };
enum { UE_OVERHEAD = sizeof(Ue) + 24 };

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

static void remove_ue(Registry *registry, Ue *ue)
{
    Records records = journal_take(registry->store, &ue->journal);
    records_free(&records);
    table_remove(&registry->ues, &ue->entry);
    list_remove(&registry->by_last_use, &ue->link);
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

static Ue *find_ue(const Registry *registry, Address address)
{
    return (Ue *)table_find(&registry->ues, KEY_OF(address));
}

static Ue *add_ue(Registry *registry, Address address, const WireMessage *message)
{
    if (registry->ues.count == REGISTERED_UE_LIMIT) {
        input_warn(message->input, message->frame,
                   "more than the limit of %d registered UEs: the one silent for longest is "
                   "forgotten, and its later calls are judged without its registration",
                   REGISTERED_UE_LIMIT);
        remove_ue(registry, CONTAINER_OF(registry->by_last_use.first, Ue, link));
    }
    Ue *ue = memory_alloc(sizeof(*ue));
    *ue = (Ue){.address = address};
    table_insert(&registry->ues, &ue->entry, KEY_OF(ue->address));
    list_append(&registry->by_last_use, &ue->link);
    registry->store->overhead += UE_OVERHEAD;
    return ue;
}

/* The host that sent the transaction's request. Where a log hides it, Via tells. */
static Address client_of(const WireMessage *message, const Peek *peek)
{
    Address address = peek->status ? message->destination.address : message->source.address;
    return address.version ? address : peek_address(peek_via_host_port(peek->via));
}

static Address receiver_of(const WireMessage *request, const Peek *peek)
{
    Address address = request->destination.address;
    Slice rest = peek->after_method;
    return address.version ? address : peek_address(peek_uri_host_port(slice_next_word(&rest)));
}

static void note_request(Ue *ue, Binding *binding, const WireMessage *message, const Peek *peek)
{
    Peek last;
    if (binding_last_request(binding, &last) && !slice_equal(last.call_id, peek->call_id))
        ue->shared |= !slice_equal_nocase(peek_uri(last.to), peek_uri(peek->to));
    binding_note_request(binding, message, peek);
}

void registry_note(Registry *registry, const WireMessage *message, const Peek *peek,
                   uint64_t next_serial)
{
    if (!binding_is_on_first_hop(peek))
        return;
    Address address = client_of(message, peek);
    Ue *ue = find_ue(registry, address);
    if (message->text.length > REGISTRATION_SIZE_LIMIT) {
        input_warn(message->input, message->frame,
                   "a message of a registration is longer than the limit of %d KiB: the UE's later "
                   "calls are judged without its registration",
                   REGISTRATION_SIZE_LIMIT >> 10);
        if (ue)
            remove_ue(registry, ue);
        return;
    }
    if (!ue && peek->status)
        return;
    if (!ue)
        ue = add_ue(registry, address, message);
    Unpacked state = unpack(registry, ue);
    if (peek->status == 0)
        note_request(ue, &state.bindings[binding_is_emergency(peek)], message, peek);
    for (int i = 0; peek->status && i < BINDING_COUNT; i++) {
        binding_note_response(&state.bindings[i], message, peek);
        if (state.bindings[i].slots[SLOT_ACCEPT] == message)
            ue->first_serial = next_serial;
    }
    pack(registry, ue, &state);
}

/* At a shared address only the registered contact in the request tells whose it is. */
static bool applies(const Ue *ue, const Binding *binding, const WireMessage *request)
{
    if (!binding->slots[SLOT_ACCEPT] || !ue->shared)
        return binding->slots[SLOT_ACCEPT];
    Peek registered;
    peek_message(binding->slots[SLOT_REQUEST], &registered);
    Slice contact = peek_uri(peek_header(&registered, SLICE("Contact"), 'm'));
    contact = slice_cut(&contact, ';');
    Slice found = contact.length ? slice_find(request->text, contact) : NO_SLICE;
    return found.length > contact.length && !ascii_is_digit(found.data[contact.length]);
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

static size_t attach_ue(Registry *registry, Ue *ue, const WireMessage *request, Journal *journal)
{
    size_t added = 0;
    Unpacked state = unpack(registry, ue);
    for (int i = 0; i < BINDING_COUNT; i++) {
        Registration head = {.ue = ue->address, .emergency = i == EMERGENCY};
        if (applies(ue, &state.bindings[i], request))
            added += copy_binding(registry->store, &state.bindings[i], head, journal);
    }
    pack(registry, ue, &state);
    return added;
}

size_t registry_attach(Registry *registry, const WireMessage *request, const Peek *peek,
                       Journal *journal, uint64_t serial)
{
    if (registry->ues.count == 0)
        return 0;
    size_t added = 0;
    const Address hosts[] = {client_of(request, peek), receiver_of(request, peek)};
    for (size_t i = 0; i < COUNT_OF(hosts); i++) {
        Ue *ue = find_ue(registry, hosts[i]);
        if (ue && serial >= ue->first_serial && serial != ue->last_served) {
            ue->last_served = serial;
            added += attach_ue(registry, ue, request, journal);
        }
    }
    return added;
}

bool registry_find_call(Registry *registry, const WireMessage *request, const Peek *peek,
                        uint64_t *key)
{
    Ue *ue = peek->several_vias ? NULL : find_ue(registry, client_of(request, peek));
    if (!ue)
        return false;
    Unpacked state = unpack(registry, ue);
    Peek last;
    bool found = binding_last_request(&state.bindings[NORMAL], &last) &&
                 (!ue->shared || applies(ue, &state.bindings[NORMAL], request));
    if (found)
        *key = table_hash(last.call_id);
    pack(registry, ue, &state);
    return found;
}

void registry_clear(Registry *registry)
{
    for (ListLink *link = registry->by_last_use.first; link;) {
        Ue *ue = CONTAINER_OF(link, Ue, link);
        link = link->next;
        remove_ue(registry, ue);
    }
    table_free(&registry->ues);
}
