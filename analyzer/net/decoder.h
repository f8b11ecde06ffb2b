/* Turns the records of one trace into the messages that protocols claim. Each layer checks its
 * lengths and hands the rest to the next; the layers that remember packets keep their state here.
 */
#pragma once

#include "input/record.h"
#include "net/esp.h"
#include "net/exports.h"
#include "net/fragments.h"
#include "net/outbox.h"
#include "net/sctp.h"
#include "net/tcp.h"
#include "net/tls/session.h"
#include "net/unread.h"

struct Decoder {
    Claimants claimants;
    Outbox outbox;
    int64_t order;
    int64_t clock; /* the latest time seen, so it never runs backwards */
    Unread unread;
    uint32_t runs;           /* the last WireSequence.run that was given out */
    uint32_t gtp_directions; /* the WIRE_UPLINK and WIRE_DOWNLINK seen so far */
    Fragments fragments;
    Tcp tcp;
    Sctp sctp;
    Esp esp;
    Tls tls;
    Exports exports;
};

/* `keys` may be NULL. */
void decoder_start(Decoder *decoder, const Claimants *claimants, const GivenKeys *keys,
                   const TraceSink *sink);
void decoder_add(Decoder *decoder, const Record *record);
/* Gives up every wait, completes the warnings and frees the decoder's memory. */
void decoder_finish(Decoder *decoder, InputSummary *const *inputs, size_t count);
