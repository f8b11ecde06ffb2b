/* SCTP (RFC 9260): puts user messages together from their chunks. */
#pragma once

#include "base/table.h"
#include "net/bytes.h"
#include "net/outbox.h"

typedef struct {
    Table associations;
    List by_age;
    size_t bytes;
} Sctp;

void sctp_decode(Decoder *decoder, Route *route, Bytes bytes);
/* No wait may be left. */
void sctp_free(Sctp *sctp);
