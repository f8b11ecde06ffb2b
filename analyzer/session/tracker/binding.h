/* One registration of a UE, normal or emergency, followed from message to message. */
#pragma once

#include "session/tracker/peek.h"

typedef enum {
    SLOT_REQUEST, /* these three are the registration that stands */
    SLOT_CHALLENGE,
    SLOT_ACCEPT,
    SLOT_NEW_REQUEST, /* and these an attempt that is not accepted yet */
    SLOT_NEW_CHALLENGE,
    SLOT_EARLY_CHALLENGE, /* and these came before their requests, or those are lost */
    SLOT_EARLY_ACCEPT,
    SLOT_COUNT,
} BindingSlot;

/* The messages are borrowed, and NULL where there is none. */
typedef struct {
    const WireMessage *slots[SLOT_COUNT];
} Binding;

/* Whether a message of a REGISTER transaction is on a UE's own hop. */
bool binding_is_on_first_hop(const Peek *peek);
bool binding_is_emergency(const Peek *request);
/* The latest REGISTER, accepted or not. False if there is none. */
bool binding_last_request(const Binding *binding, Peek *request);
/* False for a query, a repeat or a late copy, which change nothing. */
bool binding_note_request(Binding *binding, const WireMessage *message, const Peek *peek);
/* False if the binding has yet to see its request. */
bool binding_note_response(Binding *binding, const WireMessage *message, const Peek *peek);

/* Clocks that differ, and swapped frames, put a response before its request. */
bool binding_may_be_early(const Peek *response);
void binding_keep_early(Binding *binding, const WireMessage *message, const Peek *peek);
/* Gives a binding those of the keeper's early responses that are due after this request. */
void binding_catch_up(Binding *binding, Binding *keeper, const Peek *request);
