/* One direction of a TCP connection, once its bytes are in order: finds out what it carries, and
 * cuts it into messages. */
#pragma once

#include "base/buffer.h"
#include "net/fingerprints.h"
#include "net/outbox.h"

typedef enum {
    MODE_HUNTING, /* at an unknown place: at a start in mid-framer, or after a gap */
    MODE_OPENING, /* at the start of the connection, or after its HTTP upgrade */
    MODE_CLAIMED,
    MODE_WEBSOCKET,
    MODE_HEP,
    MODE_TLS,
    MODE_OTHER, /* not reassembled, until a segment starts with a message */
} FramerMode;

/* A zeroed Framer is hunting. */
typedef struct Framer {
    Route route; /* its stamp is that of the latest segment with bytes in `pending` */
    Buffer pending;
    Buffer unframed;          /* the WebSocket message so far */
    const Claimant *claimant; /* in MODE_CLAIMED */
    FramingNotes notes;
    bool in_message; /* `pending` is known to start one */
    FramerMode mode;
    bool has_carried;    /* the sought protocol, in any framing */
    bool loss_is_known;  /* so what the hunt skips needs no warning of its own */
    bool skipped_sought; /* the hunt passed over what looks like part of a message */
    bool was_hunted;     /* the first message was found by hunting */
    bool is_in_tls;
    bool is_after_gap; /* until the next message */
    uint32_t run;      /* as in WireSequence; 0 until bytes come */
    size_t skipped;
    Fingerprints passed;
    struct Framer *peer;  /* of the opposite direction; NULL within TLS */
    struct Framer *plain; /* for what TLS carries, or NULL */
} Framer;

typedef enum {
    END_LOST,     /* bytes are missing, for the reason in the stream's route */
    END_UNKNOWN,  /* the capture shows no more */
    END_COMPLETE, /* the sender is known to have sent no more */
} FramerEnd;

void framer_feed(Decoder *decoder, Framer *framer, const Route *route, Slice bytes);
/* Delivers what there is of an unfinished message, and hunts from then on. True if there was one.
 * `missed` counts the bytes of a gap. */
bool framer_break(Decoder *decoder, Framer *framer, FramerEnd end, size_t missed);
void framer_free(Framer *framer);

/* The bytes of unfinished messages. */
size_t framer_size(const Framer *framer);

static inline const Framer *framer_innermost(const Framer *framer)
{
    return framer->plain ? framer->plain : framer;
}

static inline bool framer_carries_sought(const Framer *framer)
{
    return framer_innermost(framer)->has_carried || framer_innermost(framer)->skipped_sought;
}
