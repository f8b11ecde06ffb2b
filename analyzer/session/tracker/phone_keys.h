/* What tells phones at one address apart: their instance, their contact and their identities. */
#pragma once

#include "session/tracker/binding.h"

enum { PHONE_KEY_LIMIT = 8 };

/* For a KeyIndex; the surest comes first. */
typedef struct {
    uint64_t items[PHONE_KEY_LIMIT];
    size_t count;
} PhoneKeys;

/* The same for every REGISTER of one user and instance, and never 0. */
uint64_t phone_device_key(const Address *address, const Peek *request);
/* None until it is registered or tries to. */
PhoneKeys phone_keys_of_binding(const Address *address, const Binding *binding);
/* Those by which a request names its sender, or else its receiver. */
PhoneKeys phone_keys_of_request(const Address *address, const Peek *request, bool sender);
