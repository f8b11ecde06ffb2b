/* Reassembly of IP fragments, in any order and with copies from several links. */
#pragma once

#include "base/table.h"
#include "net/bytes.h"
#include "net/outbox.h"

typedef struct {
    uint8_t protocol;
    bool is_fragment, more_fragments;
    uint32_t id;
    size_t offset;
} IpHeader;

typedef struct {
    Table datagrams;
    List pending, whole; /* oldest first */
    size_t whole_count;
    size_t bytes; /* of the pending ones */
} Fragments;

void fragment_add(Decoder *decoder, const Route *route, const IpHeader *header, Bytes bytes);
/* No wait may be left. */
void fragments_free(Fragments *fragments);
