/* TCP connections. tcp_flow.h puts the bytes of each direction in order. */
#pragma once

#include "base/table.h"
#include "net/bytes.h"
#include "net/outbox.h"

typedef enum {
    CONNECTION_IDLE,
    CONNECTION_DECRYPTED, /* idle too, but its TLS could not be picked up again */
    CONNECTION_BUSY,
    CONNECTION_STATE_COUNT
} ConnectionState;

typedef struct {
    Table connections;
    List lists[CONNECTION_STATE_COUNT]; /* by last use */
    size_t counts[CONNECTION_STATE_COUNT];
    size_t bytes;
} Tcp;

void tcp_decode(Decoder *decoder, Route *route, Bytes bytes);
/* A segment without its header, as Wireshark exports it. */
void tcp_add_segment(Decoder *decoder, Route *route, uint32_t sequence, uint32_t acknowledged,
                     Bytes payload);
/* Adds to a stream that Wireshark has decrypted. It writes an unfinished message again with each
 * piece that follows. */
void tcp_append(Decoder *decoder, Route *route, Bytes bytes);
/* Whether a TCP header starts here, judged strictly enough to tell it from random bytes. */
bool tcp_recognise(Bytes bytes);
/* No wait may be left. */
void tcp_free(Tcp *tcp);
