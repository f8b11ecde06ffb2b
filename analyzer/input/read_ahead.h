/* Gets packets on a thread of its own, so that reading, unpacking and hashing a file go on while
 * its packets are decoded. */
#pragma once

#include "input/packet.h"

typedef struct ReadAhead ReadAhead;
/* False at the end. The packet's bytes need last only until the next call. */
typedef bool PacketSource(void *context, Packet *packet);

/* NULL if no thread can be started. The source must never wait for long, as a pipe may, and its
 * context belongs to the thread until read_ahead_next() has given false. */
ReadAhead *read_ahead_start(PacketSource *source, void *context);
/* The packets of the source, each valid until the next call. */
bool read_ahead_next(ReadAhead *ahead, Packet *packet);
void read_ahead_free(ReadAhead *ahead);
