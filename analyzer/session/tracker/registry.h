/* The registrations of every UE of a trace, by address. */
#pragma once

#include "base/table.h"
#include "session/tracker/journal.h"
#include "session/tracker/peek.h"

typedef struct {
    JournalStore *store;
    Table ues;
    List by_last_use;
} Registry;

/* Follows a REGISTER or its response. `next_serial` is that of the next call to begin. */
void registry_note(Registry *registry, const WireMessage *message, const Peek *peek,
                   uint64_t next_serial);
/* Adds to a call's journal what the sender and the receiver of a request had registered before the
 * call began. Returns the bytes added. */
size_t registry_attach(Registry *registry, const WireMessage *request, const Peek *peek,
                       Journal *journal, uint64_t serial);
/* The table_hash() of the Call-ID under which the sender of a request has registered. */
bool registry_find_call(Registry *registry, const WireMessage *request, const Peek *peek,
                        uint64_t *key);
void registry_clear(Registry *registry);
