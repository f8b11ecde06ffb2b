/* One direction of a TCP connection, once its bytes are in order: finds out what it carries, and
 * cuts it into messages. */
#pragma once

#include "base/buffer.h"
#include "net/outbox.h"
#include "net/sip_framing.h"

typedef enum {
    STREAM_HUNTING, /* at an unknown place: at a start in mid-stream, or after a gap */
    STREAM_OPENING, /* at the start of the connection, or after its HTTP upgrade */
    STREAM_SIP,
    STREAM_WEBSOCKET,
    STREAM_HEP,
    STREAM_OTHER, /* not reassembled, until a segment starts with SIP */
} StreamMode;

/* A zeroed Stream is hunting. */
typedef struct {
    Route route; /* its stamp is that of the latest segment with bytes in `pending` */
    Buffer pending;
    Buffer unframed; /* the WebSocket message so far */
    SipFraming framing;
    StreamMode mode;
    StreamMode carried; /* the last mode that found messages; hunting if none has */
    bool loss_is_known; /* so what the hunt skips needs no warning of its own */
    bool skipped_sip;   /* the hunt passed over what looks like part of a message */
    bool was_hunted;    /* the first message was found by hunting */
    size_t skipped;
} Stream;

typedef enum {
    END_LOST,     /* bytes are missing, for the reason in the stream's route */
    END_UNKNOWN,  /* the capture shows no more */
    END_COMPLETE, /* the sender is known to have sent no more */
} StreamEnd;

void stream_feed(Decoder *decoder, Stream *stream, const Route *route, Slice bytes);
/* Delivers what there is of an unfinished message, and hunts from then on. True if there was one.
 */
bool stream_break(Decoder *decoder, Stream *stream, StreamEnd end);
/* Whether a segment starts a message, in any of the framings. */
bool stream_starts_message(Slice bytes);
void stream_free(Stream *stream);

static inline size_t stream_size(const Stream *stream)
{
    return stream->pending.length + stream->unframed.length;
}

static inline bool stream_carries_sip(const Stream *stream)
{
    return stream->carried != STREAM_HUNTING || stream->skipped_sip;
}
