/* TCP connections. tcp_flow.h puts the bytes of each direction in order. */
#pragma once

#include "base/table.h"
#include "net/bytes.h"
#include "net/outbox.h"

typedef struct {
    Table connections;
    List idle, busy; /* by last use */
    size_t busy_count;
    size_t bytes;
} Tcp;

void tcp_decode(Decoder *decoder, Route *route, Bytes bytes);
/* Adds to a stream whose bytes a tool has put in order already. */
void tcp_append(Decoder *decoder, Route *route, Bytes bytes);
/* Whether a TCP header starts here, judged strictly enough to tell it from random bytes. */
bool tcp_recognise(Bytes bytes);
/* No wait may be left. */
void tcp_free(Tcp *tcp);
