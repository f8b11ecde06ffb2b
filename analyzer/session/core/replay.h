/* The core's messages of a call as they were sent, to be written out again. */
#pragma once

#include "session/call.h"

typedef struct {
    WireMessage wire;
    const char *dissector; /* Wireshark's name of the protocol */
    uint64_t serial;
} CorePacket;

/* Those of all its legs, each once, in trace order. The tracker must have kept their bytes. */
CorePacket *core_packets(const Call *call, size_t *count, Arena *arena);
