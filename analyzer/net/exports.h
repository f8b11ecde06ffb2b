/* Wireshark's exported PDUs (link type 252), of OSI layers 3, 4 and 7. */
#pragma once

#include "net/bytes.h"
#include "net/outbox.h"

/* The messages that have come of the latest original frame. A zeroed one is empty. */
typedef struct {
    const InputSummary *input;
    uint32_t frame;
    uint64_t hashes[64];
    size_t count;
} Exports;

void exported_pdu_decode(Decoder *decoder, Route *route, Bytes bytes);
/* Wireshark exports a message once for each layer that it found it in. */
bool export_is_repeat(Exports *exports, const Route *route, Bytes message);

/* What is left of a route once a tool's own account of the message replaces it. */
Route export_route(const Route *route);
void export_read_address(Endpoint *endpoint, Bytes value);
