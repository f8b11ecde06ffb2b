/* IP addresses and ports. Both structs have no padding, so their bytes serve as table keys. */
#pragma once

#include "base/slice.h"

typedef struct {
    uint8_t bytes[16]; /* IPv4 fills the first four; the rest are zero */
    uint16_t version;  /* 4, 6, or 0 when the trace does not tell */
} Address;

typedef struct {
    Address address;
    uint16_t port; /* 0 when the trace does not tell */
} Endpoint;

enum { ADDRESS_TEXT_SIZE = 46, ENDPOINT_TEXT_SIZE = 56 };

static inline bool address_equal(const Address *a, const Address *b)
{
    return memcmp(a, b, sizeof(*a)) == 0;
}

static inline bool endpoint_equal(const Endpoint *a, const Endpoint *b)
{
    return memcmp(a, b, sizeof(*a)) == 0;
}

/* Accepts IPv4, and IPv6 with or without brackets. */
bool address_parse(Slice text, Address *address);
/* Writes the RFC 5952 form, or "" for an unknown address, and returns `text`. */
char *address_format(const Address *address, char text[ADDRESS_TEXT_SIZE]);
/* Writes "192.0.2.1:5060" or "[2001:db8::1]:5060"; an unknown port is left out. */
char *endpoint_format(const Endpoint *endpoint, char text[ENDPOINT_TEXT_SIZE]);
