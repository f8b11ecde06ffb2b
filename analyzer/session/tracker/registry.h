/* The registrations of every phone of a trace. Only `store` needs setting. */
#pragma once

#include "session/tracker/journal.h"
#include "session/tracker/key_index.h"
#include "session/tracker/peek.h"

typedef struct {
    JournalStore *store;
    KeyIndex index;
    List by_last_use;
    size_t count;
} Registry;

/* Follows a REGISTER or its response. `call_key` is what the tracker files it under, and
 * `next_serial` is that of the next call to begin. */
void registry_note(Registry *registry, const WireMessage *message, const Peek *peek,
                   uint64_t call_key, uint64_t next_serial);
/* Adds to a call's journal what the sender and the receiver of a request had registered before the
 * call began. Returns the bytes added. */
size_t registry_attach(Registry *registry, const WireMessage *request, const Peek *peek,
                       Journal *journal, uint64_t call_key, uint64_t serial);
/* The `call_key` under which the sender, or else the receiver, of a request has registered. */
bool registry_find_call(const Registry *registry, const WireMessage *request, const Peek *peek,
                        bool of_sender, uint64_t *key);
void registry_clear(Registry *registry);
